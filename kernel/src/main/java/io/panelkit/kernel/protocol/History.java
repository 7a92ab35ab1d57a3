package io.panelkit.kernel.protocol;

import io.github.spencerpark.jupyter.messages.request.HistoryRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells that were run since the kernel started, numbered from 1. Outputs are not kept. */
final class History {
  private static final int SESSION = 1;

  private final List<String> cells = new ArrayList<>();

  void add(String code) {
    cells.add(code);
  }

  /** The number of the last cell: Jupyter's execution count. */
  int count() {
    return cells.size();
  }

  /** The entries asked for, each as session, number and cell. */
  List<List<Object>> answer(HistoryRequest request) {
    return numbers(request).stream()
        .map(
            n ->
                List.of(
                    SESSION, n, request.includeOutput() ? Arrays.asList(cell(n), null) : cell(n)))
        .toList();
  }

  private List<Integer> numbers(HistoryRequest request) {
    List<Integer> all = IntStream.rangeClosed(1, count()).boxed().toList();
    if (request instanceof HistoryRequest.Range range) {
      boolean thisSession = range.getSessionIndex() == 0 || range.getSessionIndex() == SESSION;
      int stop = range.getStop() > 0 ? range.getStop() : count() + 1;
      return all.stream().filter(n -> thisSession && n >= range.getStart() && n < stop).toList();
    } else if (request instanceof HistoryRequest.Search search) {
      Pattern glob = glob(search.getPattern() == null ? "*" : search.getPattern());
      return last(
          search.getMaxReturnLength(),
          all.stream()
              .filter(n -> glob.matcher(cell(n)).matches())
              .filter(n -> !search.filterUnique() || cells.lastIndexOf(cell(n)) == n - 1)
              .toList());
    }
    return last(((HistoryRequest.Tail) request).getMaxReturnLength(), all);
  }

  private String cell(int number) {
    return cells.get(number - 1);
  }

  /** A limit of 0 is one that the request left out. */
  private static List<Integer> last(int limit, List<Integer> numbers) {
    return limit <= 0
        ? numbers
        : numbers.subList(Math.max(0, numbers.size() - limit), numbers.size());
  }

  private static Pattern glob(String glob) {
    return Pattern.compile(
        glob.codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining()),
        Pattern.DOTALL);
  }
}
