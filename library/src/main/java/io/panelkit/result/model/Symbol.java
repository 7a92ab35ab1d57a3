package io.panelkit.result.model;

/** A piece of mathematics, in LaTeX and in plain text. */
public record Symbol(String latex, String plain) {
  public Symbol then(String moreLatex, String morePlain) {
    return new Symbol(latex + moreLatex, plain + morePlain);
  }

  public Symbol then(Symbol more) {
    return then(more.latex, more.plain);
  }

  public Symbol after(String firstLatex, String firstPlain) {
    return new Symbol(firstLatex + latex, firstPlain + plain);
  }
}
