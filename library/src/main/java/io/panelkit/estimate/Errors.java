package io.panelkit.estimate;

import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/**
 * How the standard errors are computed. An estimator refuses a choice that makes no sense for it.
 */
public sealed interface Errors {
  /** The option as the user wrote it, for messages. */
  String option();

  /** The estimator's own default. */
  record Default() implements Errors {
    @Override
    public String option() {
      return "";
    }
  }

  /** Robust to heteroskedasticity. */
  record Robust() implements Errors {
    @Override
    public String option() {
      return "robust()";
    }
  }

  /** Clustered by one or two columns, with Stata's factor. */
  record Clustered(List<Expression> by) implements Errors {
    @Override
    public String option() {
      return by.stream()
          .map(column -> "\"" + column.name() + "\"")
          .collect(Collectors.joining(", ", "cluster(", ")"));
    }
  }

  /** Clustered by unit, with no small-sample factor. */
  record Arellano() implements Errors {
    @Override
    public String option() {
      return "arellano()";
    }
  }

  /** Robust to dependence across units, and over time up to some lag. */
  record DriscollKraay(OptionalInt lags) implements Errors {
    @Override
    public String option() {
      return "driscollKraay()";
    }
  }

  /** Refits without each unit in turn. */
  record Jackknife() implements Errors {
    @Override
    public String option() {
      return "jackknife()";
    }
  }

  /** Refits on units drawn with replacement. */
  record Bootstrap(int replications, long seed) implements Errors {
    public Bootstrap {
      if (replications < 2 || replications > 1_000_000) {
        throw new PanelException(
            "The bootstrap has "
                + replications
                + " replications. Ask for 2 to 1,000,000; 500 is usual.");
      }
    }

    @Override
    public String option() {
      return "bootstrap(" + replications + ", " + seed + ")";
    }
  }
}
