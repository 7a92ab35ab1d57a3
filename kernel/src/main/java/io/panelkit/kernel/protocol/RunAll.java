package io.panelkit.kernel.protocol;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellHandler;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.zeromq.ZMQ;

/** Stops Run All at the first failure, so that later cells never see stale variables. */
final class RunAll {
  /** Long enough for requests that were sent together to have arrived. */
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private RunAll() {}

  /**
   * Answers the failed request, then aborts the cells queued behind it. The queue is read before
   * that answer is sent, so a cell that was sent in knowledge of the failure is never aborted.
   */
  static void abortQueue(JupyterConnection connection, ShellReplyEnvironment failed, int count) {
    ShellChannel shell = (ShellChannel) failed.getShell();
    List<Message<?>> queue = new ArrayList<>();
    do {
      while (hasRequest(shell)) {
        queue.add(shell.readMessage());
      }
      LockSupport.parkNanos(QUIET_NANOS);
    } while (hasRequest(shell));
    failed.resolveDeferrals();
    queue.forEach(request -> answer(connection, shell, request, count));
  }

  private static boolean hasRequest(ShellChannel shell) {
    return (shell.getEvents() & ZMQ.Poller.POLLIN) != 0;
  }

  private static <T> void answer(
      JupyterConnection connection, ShellChannel shell, Message<T> request, int count) {
    ShellReplyEnvironment reply = connection.prepareReplyEnv(shell, request);
    MessageType<T> type = request.getHeader().getType();
    ShellHandler<T> handler = connection.getHandler(type);
    if (type.equals(MessageType.EXECUTE_REQUEST)) {
      reply.setBusyDeferIdle();
      Replies.send(
          reply,
          MessageType.EXECUTE_REPLY,
          Replies.withStatus("aborted", Map.of("execution_count", count)));
    } else if (handler != null) {
      handler.handle(reply, request);
    }
    reply.resolveDeferrals();
    if (reply.isMarkedForShutdown()) {
      connection.close();
    }
  }
}
