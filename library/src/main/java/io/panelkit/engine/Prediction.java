package io.panelkit.engine;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.formula.Term.Atom;
import io.panelkit.frame.Design;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Frame;
import io.panelkit.frame.NewRows;
import io.panelkit.frame.NewRows.Needs;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Products;
import io.panelkit.result.model.Coefficients;
import io.panelkit.spec.ModelSpec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The linear prediction x′b on new rows. Factors' levels are matched to coefficients by name. */
public final class Prediction {
  private final ModelSpec model;
  private final Coefficients coefficients;
  private final Table table;
  private final Frame frame;
  private final Sample sample;
  private final Map<String, Variable> columns = new LinkedHashMap<>();

  private Prediction(ModelSpec model, Coefficients coefficients, Table table, Needs needs) {
    this(model, coefficients, table, needs, List.of(), List.of());
  }

  /** The rows must have the {@code keys} too, and columns are made for the {@code slopes} too. */
  private Prediction(
      ModelSpec model,
      Coefficients coefficients,
      Table table,
      Needs needs,
      List<Expression> keys,
      List<Term> slopes) {
    this.model = model;
    this.coefficients = coefficients;
    this.table = Names.given(table, "table of new rows");
    boolean dummies =
        model.timeEffects()
            && coefficients.terms().stream()
                .anyMatch(name -> isLevelOf(model.periodDummies().atoms().get(0), name));
    List<Term> terms =
        Stream.concat(
                (dummies ? model.formulaWithDummies() : model.formula()).terms().stream(),
                slopes.stream())
            .toList();
    List<Atom> atoms = terms.stream().flatMap(term -> term.atoms().stream()).distinct().toList();
    frame =
        NewRows.like(
            model.frame(),
            table,
            Stream.concat(atoms.stream().map(Atom::expression), keys.stream()).toList(),
            needs);
    Expression one = new Expression.Constant(1);
    sample =
        Sample.of(
            frame, one, Stream.concat(terms.stream(), keys.stream().map(Term::factor)).toList());
    refuseNewLevels(atoms.stream().filter(atom -> isFactor(atom) && atom.level() == null).toList());
    for (Term term : terms) {
      // Alone and with no constant, a term has a column for every level, whichever was the base.
      Term whole =
          new Term(
              term.atoms().stream()
                  .map(atom -> new Atom(atom.expression(), isFactor(atom), null))
                  .toList());
      sample
          .variables(new Formula(one, List.of(whole), false))
          .forEach(column -> columns.putIfAbsent(column.name(), column));
    }
    for (String name : coefficients.terms()) {
      if (!columns.containsKey(name)
          && !name.equals(Formula.CONSTANT)
          && atoms.stream().noneMatch(atom -> isLevelOf(atom, name))
          && !(needs == Needs.UNITS && name.startsWith("mean("))) {
        throw PanelException.of(
            "predict(…) cannot build the term %s from new rows. Use fitted() for the model's own"
                + " rows.",
            name);
      }
    }
  }

  public static Table inLevels(ModelSpec model, Coefficients coefficients, Table rows) {
    Prediction prediction = new Prediction(model, coefficients, rows, Needs.COLUMNS);
    return prediction.table(prediction.onIndex(prediction.index(name -> name)));
  }

  /** The predicted change since the period before, for a model in first differences. */
  public static Table inDifferences(ModelSpec model, Coefficients coefficients, Table rows) {
    Prediction prediction = new Prediction(model, coefficients, rows, Needs.PERIODS);
    return prediction.table(
        prediction.frame.shift(prediction.onIndex(prediction.index(name -> name)), 0, 1));
  }

  /** The prediction of Mundlak's model, with each unit's means taken over its new rows. */
  public static Table withMeans(ModelSpec model, Coefficients coefficients, Table rows) {
    Prediction prediction = new Prediction(model, coefficients, rows, Needs.UNITS);
    return prediction.table(prediction.onIndex(prediction.indexWithMeans()));
  }

  /**
   * The prediction with the effects that a fit found on its sample. It is missing for a unit or a
   * level that the fit never saw.
   *
   * @param slopes the terms whose columns the effects multiply
   */
  public static Table withEffects(
      ModelSpec model,
      Coefficients coefficients,
      Table rows,
      Sample fitted,
      List<RowEffect> effects,
      List<Term> slopes) {
    boolean means = coefficients.terms().stream().anyMatch(name -> name.startsWith("mean("));
    List<Expression> keys =
        effects.stream().flatMap(effect -> effect.keys().stream()).distinct().toList();
    Prediction prediction =
        new Prediction(
            model, coefficients, rows, means ? Needs.UNITS : Needs.COLUMNS, keys, slopes);
    double[] index = prediction.index(name -> name);
    for (RowEffect effect : effects) {
      Variable column =
          effect.multiplier().equals(Formula.CONSTANT)
              ? Variable.constant(index.length)
              : prediction.columns.get(effect.multiplier());
      if (column != null) {
        Products.addProduct(index, effect.on(fitted, prediction.sample), column.values());
      }
    }
    return prediction.table(prediction.onIndex(index));
  }

  private double[] indexWithMeans() {
    double[] index = index(name -> name);
    double[] averaged = index(name -> "mean(" + name + ")");
    int[] starts = sample.unitStarts();
    for (int unit = 0; unit + 1 < starts.length; unit++) {
      double mean = Arrays.stream(averaged, starts[unit], starts[unit + 1]).average().orElseThrow();
      IntStream.range(starts[unit], starts[unit + 1]).forEach(row -> index[row] += mean);
    }
    return index;
  }

  private double[] index(UnaryOperator<String> coefficientName) {
    double[] index = new double[sample.rows()];
    columns.forEach(
        (name, column) ->
            Products.addScaled(index, coefficient(coefficientName.apply(name)), column.values()));
    return index;
  }

  /** A base level, or a regressor that was dropped, counts as zero. */
  private double coefficient(String name) {
    int place = coefficients.terms().indexOf(name);
    return place < 0 ? 0 : coefficients.values()[place];
  }

  private double[] onIndex(double[] values) {
    double[] all = new double[frame.index().rows()];
    Arrays.fill(all, Double.NaN);
    IntStream.range(0, values.length).forEach(row -> all[sample.indexRow(row)] = values[row]);
    return all;
  }

  private Table table(double[] index) {
    double[] values = new double[table.rowCount()];
    Arrays.fill(values, Double.NaN);
    double constant = coefficient(Formula.CONSTANT);
    IntStream.range(0, index.length)
        .forEach(row -> values[frame.index().tableRow(row)] = index[row] + constant);
    Table result = Table.create("prediction");
    Stream.concat(Stream.of(model.frame().unit()), model.frame().time().stream())
        .filter(table::containsColumn)
        .forEach(key -> result.addColumns(table.column(key).copy()));
    return result.addColumns(
        DoubleColumn.create(
            result.containsColumn("prediction") ? "prediction_" : "prediction", values));
  }

  private void refuseNewLevels(List<Atom> factors) {
    if (factors.isEmpty()) {
      return;
    }
    Sample fitted = model.sample(List.of());
    for (Atom atom : factors) {
      Set<String> known = levels(fitted.factor(atom.expression()));
      for (String level : levels(sample.factor(atom.expression()))) {
        if (!known.contains(level)) {
          throw PanelException.of(
              "The new rows have %s = %s, which the model's sample does not, so it has no"
                  + " coefficient. Leave those rows out. The known levels are: %s.",
              atom.expression().name(), level, Names.list(known));
        }
      }
    }
  }

  private static Set<String> levels(Factor factor) {
    return IntStream.range(0, factor.levels())
        .mapToObj(factor.level())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private boolean isFactor(Atom atom) {
    return Design.isFactor(model.frame(), atom);
  }

  private boolean isLevelOf(Atom atom, String coefficient) {
    return isFactor(atom) && (coefficient + ":").contains("." + atom.expression().name() + ":");
  }
}
