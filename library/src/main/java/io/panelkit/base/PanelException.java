package io.panelkit.base;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Bad input. The message names the cause, the offending value and the mend. */
public final class PanelException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An error whose message is all that a notebook shows. */
  public PanelException(String message) {
    super(message);
  }

  /** The same, keeping the failure that led to it. */
  public PanelException(String message, Throwable cause) {
    super(message, cause);
  }

  /** An error whose message is a pattern of {@link String#format}, filled in. */
  @Internal
  @FormatMethod
  public static PanelException of(String pattern, @Nullable Object... values) {
    return new PanelException(String.format(Locale.ROOT, pattern, values));
  }
}
