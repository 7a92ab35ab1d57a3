package io.panelkit.kernel.protocol;

import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.JupyterIO;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;

/** Takes over Java's standard streams while a request runs. They lead nowhere until attached. */
final class CellStreams implements AutoCloseable {
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final InputStream in = System.in;
  private final JupyterIO jupyter;
  private final ShellReplyEnvironment request;

  CellStreams(JupyterIO jupyter, ShellReplyEnvironment request) {
    this.jupyter = jupyter;
    this.request = request;
    System.setOut(jupyter.out);
    System.setErr(jupyter.err);
    System.setIn(jupyter.in);
  }

  /** Sends what is printed and displayed to the request's cell. */
  void attach(boolean mayAskForInput) {
    call("setEnv", ShellReplyEnvironment.class, request);
    call("setJupyterInEnabled", boolean.class, mayAskForInput);
  }

  void detach() {
    jupyter.out.flush();
    jupyter.err.flush();
    call("retractEnv", ShellReplyEnvironment.class, request);
  }

  @Override
  public void close() {
    detach();
    System.setOut(out);
    System.setErr(err);
    System.setIn(in);
  }

  private void call(String name, Class<?> type, Object argument) {
    try {
      Method method = JupyterIO.class.getDeclaredMethod(name, type);
      method.setAccessible(true);
      method.invoke(jupyter, argument);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This is not the IJava that the kernel was written for", e);
    }
  }
}
