package io.panelkit.display.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns plain Unicode text into LaTeX that pdflatex compiles with no package. */
public final class LatexText {
  private static final Map<String, String> TEXT =
      table(
          """
          \\ \\textbackslash{} { \\{ } \\} $ \\$ & \\& # \\# % \\% _ \\_ ^ \\textasciicircum{}
          ~ \\textasciitilde{} < \\textless{} > \\textgreater{} | \\textbar{} " \\texttt{"}
          ` \\textasciigrave{} – -- — --- ‘ ` ’ ' “ `` ” '' … \\ldots{} ß \\ss{} æ \\ae{} Æ \\AE{}
          ø \\o{} Ø \\O{} œ \\oe{} Œ \\OE{} ł \\l{} Ł \\L{} ı \\i{} £ \\pounds{} € \\texteuro{}
          ¥ \\textyen{} § \\S{} † \\dag{} ‡ \\ddag{} ° \\textdegree{} • \\textbullet{}
          ½ \\textonehalf{} ¼ \\textonequarter{} ¿ \\textquestiondown{} ¡ \\textexclamdown{}
          """);
  private static final Map<String, String> MATH =
      table(
          """
          α \\alpha β \\beta γ \\gamma δ \\delta ε \\varepsilon ϵ \\epsilon ζ \\zeta η \\eta
          θ \\theta ι \\iota κ \\kappa λ \\lambda μ \\mu µ \\mu ν \\nu ξ \\xi ο o π \\pi ρ \\rho
          σ \\sigma ς \\varsigma τ \\tau υ \\upsilon φ \\varphi ϕ \\phi χ \\chi ψ \\psi ω \\omega
          Γ \\Gamma Δ \\Delta ∆ \\Delta Θ \\Theta Λ \\Lambda Ξ \\Xi Π \\Pi Σ \\Sigma Φ \\Phi
          Ψ \\Psi Ω \\Omega − - ± \\pm × \\times ÷ \\div · \\cdot ≤ \\leq ≥ \\geq ≠ \\neq
          ≈ \\approx ≡ \\equiv ∼ \\sim ∝ \\propto ∞ \\infty → \\rightarrow ← \\leftarrow
          ↔ \\leftrightarrow ⇒ \\Rightarrow ∈ \\in ∑ \\sum ∏ \\prod √ \\surd ∂ \\partial
          ⊗ \\otimes ⊥ \\perp ′ {}' ″ {}'' ⋯ \\cdots ⋮ \\vdots ⋱ \\ddots ✓ \\surd ✗ \\times
          ℓ \\ell ∗ \\ast ∀ \\forall ‖ \\| ∣ \\mid ● \\bullet ○ \\circ
          """);

  /** Combining accents, each with its command for text and for mathematics. */
  private static final Map<String, String> ACCENTS =
      table(
          """
          \u0300 `,grave \u0301 ',acute \u0302 ^,hat \u0303 ~,tilde \u0304 =,bar \u0305 =,bar
          \u0306 u,breve \u0307 .,dot \u0308 ",ddot \u030A r,mathring \u030B H,ddot
          \u030C v,check \u0323 d,dot \u0327 c,dot
          """);

  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵀ";
  private static final String SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ";
  private static final Pattern LETTER = Pattern.compile("\\P{M}\\p{M}*|\\p{M}+");

  private LatexText() {}

  /** The text, for use outside mathematics or inside {@code \text}. */
  public static String escape(String text) {
    String escaped =
        LETTER
            .matcher(Normalizer.normalize(Entry.oneLine(text), Normalizer.Form.NFC))
            .replaceAll(match -> Matcher.quoteReplacement(letter(match.group())));
    // After \\ or a rule, a leading [ or * would be read as an option.
    return escaped.replaceFirst("^\\s*[\\[*]", "{}$0");
  }

  /** One character with its accents. */
  private static String letter(String letter) {
    if (TEXT.containsKey(letter)) {
      return TEXT.get(letter);
    } else if (MATH.containsKey(letter)) {
      return math(MATH.get(letter));
    } else if (letter.length() == 1 && letter.charAt(0) < 128) {
      return letter;
    }
    String plain = Normalizer.normalize(letter, Normalizer.Form.NFKC).replace('−', '-');
    if (plain.isBlank()) {
      return " ";
    } else if (SUPERSCRIPTS.contains(letter)) {
      return math("^{" + plain + "}");
    } else if (SUBSCRIPTS.contains(letter)) {
      return math("_{" + plain + "}");
    }
    return accented(letter);
  }

  private static String accented(String letter) {
    String parts = Normalizer.normalize(letter, Normalizer.Form.NFD);
    String base = parts.substring(0, 1);
    boolean symbol = MATH.containsKey(base);
    if (!symbol && !base.matches("[A-Za-z]")) {
      return foreign(letter);
    }
    String latex = MATH.getOrDefault(base, base);
    for (int i = 1; i < parts.length(); i++) {
      String commands = ACCENTS.get(parts.substring(i, i + 1));
      if (commands == null) {
        return foreign(letter);
      }
      latex = "\\" + commands.split(",", -1)[symbol ? 1 : 0] + "{" + latex + "}";
    }
    return symbol ? math(latex) : latex;
  }

  /** XeLaTeX and LuaLaTeX set the letter itself; pdflatex, which would stop, names it. */
  private static String foreign(String letter) {
    String codes =
        letter
            .codePoints()
            .mapToObj(c -> String.format(Locale.ROOT, "[U+%04X]", c))
            .collect(Collectors.joining());
    String harmless = letter.replaceAll("[\\p{ASCII}&&\\P{Alnum}]", "");
    return "{\\ifdefined\\Umathcode " + harmless + "\\else" + codes + "\\fi}";
  }

  private static String math(String latex) {
    return "$" + latex + "$";
  }

  private static Map<String, String> table(String pairs) {
    String[] words = pairs.strip().split("\\s+", -1);
    Map<String, String> table = new HashMap<>();
    for (int i = 0; i < words.length; i += 2) {
      table.put(words[i], words[i + 1]);
    }
    return Map.copyOf(table);
  }
}
