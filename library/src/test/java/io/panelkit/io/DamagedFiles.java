package io.panelkit.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Panel;
import io.panelkit.base.PanelException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** Makes damaged files from a seed, and checks that each ends in a table or a PanelException. */
final class DamagedFiles {
  private static final List<String> TEXTS =
      List.of(
          "Title\n\n"
              + "id;\"name\";day;y;x\r\n"
              + "01;\"a;\"\"b\";31/01/2020;1.234,5;NA\n"
              + "02;é;01/02/2020;-2e3;(4)\n\n"
              + "Source: none\n",
          "id,t,y\n1.1,2019.9,1\n1.1,2019.10,2\n1.10,2019.9,3\n1.10,2019.11,4\n",
          "id,t,y\na,1911,1\na,1912,2\nA,2001,3\nb,2002,4\n",
          "\"id\" \"t\" \"y\"\n"
              + "\"1\" \"12\\\" Pipe\" \"2020-01-01 09:30\" 1\n"
              + "\"2\" \"C:\\\" \"2020-01-02 10:30\" 2\n",
          "freq,unit,geo\\TIME_PERIOD\t2015-Q4 \t2016-Q1 \nA,EUR,XA\t1.5 p\t: c\nA,PC,XB\t: \t2 \n",
          "ISO,WEO Subject Code,Units,1600,1999,2000*,2001 (p)\n"
              + "A,x,USD,--,\"1,234.5\",n/a,1\n"
              + "A,y,,1,2,3,4\n"
              + "B,x,USD,1,2,3,4\n",
          "firm,inv_Q4 2019,inv_Q1 2020,k201912,k202001,FY1999/00\n"
              + ",USD,1000,,,\n"
              + "a,1,2,3,4,5\n"
              + "b,1,2,3,4,5\n");

  private static final List<String> TEXT_PIECES =
      List.of(
          "\"",
          "\\\"",
          "\"\"",
          "\n",
          "\r",
          "\n\n",
          " ",
          ",",
          ";",
          "\t",
          "|",
          "\0",
          "#",
          "-",
          ".",
          "0",
          "e",
          "1e999",
          "NA",
          "%",
          "$",
          "9999999999999999999",
          "2019",
          "0000",
          "1912",
          "122019",
          "2019.10",
          "Q4",
          "2019-W53",
          "29/02/00",
          "T25:61",
          "Total",
          "sep=;\n",
          "\ufeff",
          "\u200b",
          "٣",
          "北京",
          "<",
          "[",
          "(",
          "*",
          "=\"01\"");

  private static final List<String> XML_PIECES =
      List.of(
          "",
          "0",
          "-1",
          "1e999",
          "NaN",
          "2147483647",
          "99999999999",
          "A0",
          "XFD1048576",
          "A1:A2147483647",
          "A1",
          "d",
          "s",
          "b",
          "e",
          "str",
          "inlineStr",
          "hidden",
          "../../x",
          "/",
          "_xD800_",
          "_x0000_",
          "2020-13-01T",
          "yyyy",
          "000",
          "14",
          "&amp;",
          "&x;",
          "<c/>",
          "<row>",
          "</row>",
          "<f>A1</f>",
          "<is><t>a</t></is>",
          "<mergeCell ref=\"A1:C9\"/>",
          "<!DOCTYPE a>");

  private static final Pattern WORD = Pattern.compile("[\\w.]+|\\W");
  private static final Pattern XML_VALUE = Pattern.compile("(?<==\")[^\"]*|(?<=>)[^<]+|<[^>]*>");

  private DamagedFiles() {}

  static void text(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String text = replaced(any(TEXTS, random), WORD, TEXT_PIECES, random);
    byte[] bytes =
        text.getBytes(random.nextInt(8) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    bytes = random.nextInt(20) == 0 ? TestFiles.gzip(bytes) : bytes;
    read(".csv", random.nextInt(4) == 0 ? scratched(bytes, random) : bytes, random);
  }

  static void stata(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> files =
        Stream.concat(StataTest.files(), Stream.of("old-108.dta", "old-110.dta")).toList();
    read(".dta", scratched(TestFiles.bytes(any(files, random)), random), random);
  }

  /** Most damage is done inside the archive, where no checksum stops it. */
  static void workbook(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] whole = TestFiles.bytes(random.nextInt(8) == 0 ? "merged.xlsx" : "sheets.xlsx");
    if (random.nextInt(8) == 0) {
      read(".xlsx", scratched(whole, random), random);
      return;
    }
    Map<String, String> parts = TestFiles.unzip(whole);
    String part =
        any(
            parts.keySet().stream().filter(name -> !name.matches("docProps.*|.*theme.*")).toList(),
            random);
    parts.put(part, replaced(parts.get(part), XML_VALUE, XML_PIECES, random));
    read(".xlsx", TestFiles.zip(parts), random);
  }

  /** Replaces or repeats a few of the text's tokens. */
  private static String replaced(
      String whole, Pattern token, List<String> pieces, SplittableRandom random) {
    String text = whole;
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      Matcher found = token.matcher(text);
      if (found.find(random.nextInt(text.length() + 1))) {
        String piece = random.nextInt(6) == 0 ? found.group() : any(pieces, random);
        int times = random.nextInt(40) == 0 ? random.nextInt(5000) : random.nextInt(3);
        int end = random.nextInt(4) == 0 ? found.start() : found.end();
        text = text.substring(0, found.start()) + piece.repeat(times) + text.substring(end);
      }
    }
    return text;
  }

  private static byte[] scratched(byte[] whole, SplittableRandom random) {
    byte[] file =
        Arrays.copyOf(
            whole,
            random.nextInt(4) == 0
                ? 1 + random.nextInt(whole.length + 1)
                : whole.length + (whole.length == 0 ? 1 : 0));
    byte[] telling = {0, -1, 127, -128, '"', '\n', '\r', ' ', ',', ';', '\t', '1', '.'};
    for (int hits = 1 + random.nextInt(random.nextBoolean() ? 2 : 12); hits > 0; hits--) {
      // Lengths and counts stand near the start, and Stata's data and labels near the end.
      int near = random.nextInt(Math.min(file.length, 400));
      int at =
          random.nextBoolean()
              ? random.nextInt(file.length)
              : random.nextBoolean() ? near : file.length - 1 - near;
      file[at] =
          random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt();
    }
    return file;
  }

  private static void read(String extension, byte[] file, SplittableRandom random) {
    Data.Options plain = Data.options();
    List<Data.Options> others =
        List.of(
            plain.decimalComma(),
            plain.dayFirst(),
            plain.headerLine(2),
            plain.skipLines(2),
            plain.missing("1"),
            plain.separator(' '),
            plain.encoding("GBK"),
            plain.numbers("y"),
            plain.text("id"));
    Data.Options options = random.nextInt(4) == 0 ? any(others, random) : plain;
    survives(
        () -> {
          Table table = TestFiles.read(options, extension, file);
          assertThat(table.columns()).allMatch(column -> column.size() == table.rowCount());
          assertThat(Data.codebook(table).rowCount()).isEqualTo(table.columnCount());
          assertThat(table.print(3)).isNotEmpty();
          survives(() -> assertThat(Panel.of(table)).isNotNull());
          survives(() -> assertThat(Panel.of(Data.toLong(table))).isNotNull());
        });
  }

  private static void survives(Runnable step) {
    try {
      step.run();
    } catch (PanelException refusal) {
      assertThat(refusal.getMessage()).matches("(?s).*[.?]").doesNotContain("Exception");
    }
  }

  private static <T> T any(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
