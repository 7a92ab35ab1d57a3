package io.panelkit.result;

import io.panelkit.formula.Formula;
import io.panelkit.result.model.Coefficients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The terms of several fits, matched. Spellings of one term, as a:b and b:a, share the first. */
final class ComparedTerms {
  private static final int ABSENT = -1;

  private final List<Coefficients> fits;

  /** Each term's place in each fit. */
  private final Map<String, int[]> places = new LinkedHashMap<>();

  ComparedTerms(List<Coefficients> fits) {
    this.fits = fits;
    Map<String, List<String>> alike = new HashMap<>();
    for (int f = 0; f < fits.size(); f++) {
      Coefficients fit = fits.get(f);
      for (int j = 0; j < fit.size(); j++) {
        String own = fit.terms().get(j);
        List<String> earlier = alike.computeIfAbsent(letters(own), key -> new ArrayList<>());
        String term = places.containsKey(own) ? own : otherSpelling(earlier, fit, j).orElse(own);
        if (!places.containsKey(term)) {
          earlier.add(term);
        }
        places.computeIfAbsent(term, key -> absent())[f] = j;
      }
    }
  }

  /** Every term in order of appearance, with the constant last. */
  List<String> all() {
    return places.keySet().stream().sorted(Comparator.comparing(Formula.CONSTANT::equals)).toList();
  }

  /** The term that a user means, in any of its spellings. */
  Optional<String> find(String name) {
    if (places.containsKey(name)) {
      return Optional.of(name);
    }
    return IntStream.range(0, fits.size())
        .boxed()
        .flatMap(
            f ->
                fits.get(f).indexOf(name).stream()
                    .boxed()
                    .flatMap(j -> places.keySet().stream().filter(term -> places(term)[f] == j)))
        .findFirst();
  }

  /** A term's place among the coefficients of one fit. */
  OptionalInt place(String term, int fit) {
    int place = places(term)[fit];
    return place == ABSENT ? OptionalInt.empty() : OptionalInt.of(place);
  }

  /** The label that the first fit with this term gives it. */
  String label(String term) {
    int f = IntStream.range(0, fits.size()).filter(i -> places(term)[i] != ABSENT).min().orElse(0);
    return fits.get(f).labels().get(places(term)[f]);
  }

  private int[] places(String term) {
    return Objects.requireNonNull(places.get(term));
  }

  private int[] absent() {
    int[] nowhere = new int[fits.size()];
    Arrays.fill(nowhere, ABSENT);
    return nowhere;
  }

  private static Optional<String> otherSpelling(List<String> earlier, Coefficients fit, int j) {
    return earlier.stream().filter(term -> fit.indexOf(term).equals(OptionalInt.of(j))).findFirst();
  }

  /** A fit finds a name in any letter case, but x in one fit and X in another are two columns. */
  private static String letters(String term) {
    int[] letters =
        term.replaceFirst("^I\\(", "")
            .codePoints()
            .filter(Character::isLetterOrDigit)
            .sorted()
            .toArray();
    return new String(letters, 0, letters.length);
  }
}
