package io.panelkit.kernel.protocol;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.publish.PublishError;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteInput;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteResult;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The handlers that take the place of IJava's. */
public final class Protocol {
  /** What runs the code. */
  public interface Runner {
    /** Runs a cell that Jupyter sent, and gives what it shows. */
    @Nullable DisplayData runCell(String code) throws Exception;

    /** Words what {@link #runCell} threw. */
    Failure describe(String code, Exception thrown);
  }

  private static final Map<String, String> LANGUAGE =
      Map.of(
          "name", "java",
          "version", Runtime.version().toString(),
          "mimetype", "text/x-java-source",
          "file_extension", ".jshell",
          "pygments_lexer", "java",
          "codemirror_mode", "java");

  private final JupyterConnection connection;
  private final BaseKernel kernel;
  private final Runner runner;
  private final History history = new History();

  public Protocol(JupyterConnection connection, BaseKernel kernel, Runner runner) {
    this.connection = connection;
    this.kernel = kernel;
    this.runner = runner;
  }

  /** Sets a handler for every kind of request. */
  public void install() {
    kernel.becomeHandlerForConnection(connection);
    connection.setHandler(MessageType.EXECUTE_REQUEST, this::execute);
    answer(MessageType.KERNEL_INFO_REQUEST, MessageType.KERNEL_INFO_REPLY, request -> info());
    answer(
        MessageType.HISTORY_REQUEST,
        MessageType.HISTORY_REPLY,
        request -> Map.of("history", history.answer(request)));
    answer(MessageType.COMM_INFO_REQUEST, MessageType.COMM_INFO_REPLY, request -> comms());
    answer(
        MessageType.INTERRUPT_REQUEST,
        MessageType.INTERRUPT_REPLY,
        request -> {
          kernel.interrupt();
          return Map.of();
        });
    connection.setHandler(
        MessageType.SHUTDOWN_REQUEST,
        (reply, request) -> {
          boolean restart = request.getContent().isRestart();
          ok(reply, MessageType.SHUTDOWN_REPLY, Map.of("restart", restart));
          kernel.onShutdown(restart);
          reply.resolveDeferrals();
          reply.markForShutdown();
        });
  }

  private <T> void answer(
      MessageType<T> asked, MessageType<?> answered, Function<T, Map<String, ?>> fields) {
    connection.setHandler(
        asked, (reply, request) -> ok(reply, answered, fields.apply(request.getContent())));
  }

  private static void ok(ShellReplyEnvironment reply, MessageType<?> type, Map<String, ?> fields) {
    reply.setBusyDeferIdle();
    Replies.send(reply, type, Replies.withStatus("ok", fields));
  }

  private Map<String, ?> info() {
    return Map.of(
        "protocol_version",
        Header.PROTOCOL_VERISON,
        "implementation",
        "panelkit",
        "implementation_version",
        String.valueOf(getClass().getPackage().getImplementationVersion()),
        "language_info",
        LANGUAGE,
        "banner",
        kernel.getBanner(),
        "debugger",
        false,
        "help_links",
        List.of());
  }

  private Map<String, ?> comms() {
    Map<String, Object> open = new HashMap<>();
    kernel
        .getCommManager()
        .forEach(comm -> open.put(comm.getID(), Map.of("target_name", comm.getTargetName())));
    return Map.of("comms", open);
  }

  private void execute(ShellReplyEnvironment reply, Message<ExecuteRequest> message) {
    ExecuteRequest request = message.getContent();
    kernel.getCommManager().setMessageContext(message);
    reply.setBusyDeferIdle();
    if (request.shouldStoreHistory() && !request.isSilent()) {
      history.add(request.getCode());
    }
    Map<String, Object> content;
    try (CellStreams streams = new CellStreams(kernel.getIO(), reply)) {
      content = run(request, reply, streams);
    }
    content.put("execution_count", history.count());
    Replies.send(reply, MessageType.EXECUTE_REPLY, content);
    if (content.containsKey("ename") && request.shouldStopOnError() && !request.isSilent()) {
      RunAll.abortQueue(connection, reply, history.count());
    }
  }

  private Map<String, Object> run(
      ExecuteRequest request, ShellReplyEnvironment reply, CellStreams streams) {
    boolean shown = !request.isSilent();
    if (shown) {
      reply.publish(new PublishExecuteInput(request.getCode(), history.count()));
      streams.attach(request.isStdinEnabled());
    }
    try {
      DisplayData result = runner.runCell(request.getCode());
      streams.detach();
      if (shown && result != null) {
        reply.publish(new PublishExecuteResult(history.count(), result));
      }
    } catch (Exception e) {
      Failure failure = runner.describe(request.getCode(), e);
      if (shown) {
        reply.publish(new PublishError(failure.name(), failure.value(), failure.lines()));
      }
      return Replies.withStatus("error", failure.fields());
    }
    Map<String, Object> values = new HashMap<>();
    Objects.requireNonNullElse(request.getUserExpr(), Map.<String, String>of())
        .forEach((name, expression) -> values.put(name, valueOf(expression)));
    return Replies.withStatus("ok", Map.of("payload", List.of(), "user_expressions", values));
  }

  private Object valueOf(String expression) {
    try {
      return new Value(Objects.requireNonNullElse(runner.runCell(expression), DisplayData.EMPTY));
    } catch (Exception e) {
      return Replies.withStatus("error", runner.describe(expression, e).fields());
    }
  }

  /** The value of one of a request's {@code user_expressions}. */
  private static final class Value extends DisplayData {
    @SuppressWarnings("unused") // Gson reads it.
    private final String status = "ok";

    Value(DisplayData data) {
      super(data);
    }
  }
}
