package io.panelkit.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.Data;
import io.panelkit.base.PanelException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Files for the readers' tests. */
final class TestFiles {
  private TestFiles() {}

  /** One of the files that src/test/python/write_fixtures.py or files/old.R writes. */
  static Path fixture(String name) {
    try {
      return Path.of(TestFiles.class.getResource("/files/" + name).toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  static byte[] bytes(String fixture) {
    try {
      return Files.readAllBytes(fixture(fixture));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads {@code content} from a temporary file. */
  static Table read(Data.Options options, String extension, byte[] content) {
    try {
      Path file = Files.createTempFile("data", extension);
      try {
        return options.read(Files.write(file, content));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Table csv(Data.Options options, String text) {
    return read(options, ".csv", text.getBytes(StandardCharsets.UTF_8));
  }

  static Table csv(String text) {
    return csv(Data.options(), text);
  }

  static Table csv(String text, String encoding) {
    return read(Data.options(), ".csv", text.getBytes(Charset.forName(encoding)));
  }

  static byte[] gzip(byte[] content) {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return zipped.toByteArray();
  }

  /** A column's values, with null for a missing one. */
  static List<Object> values(Table table, String name) {
    Column<?> column = table.column(name);
    return IntStream.range(0, column.size())
        .mapToObj(row -> column.isMissing(row) ? null : (Object) column.get(row))
        .toList();
  }

  static void assertRefused(Runnable action, String... words) {
    assertThatThrownBy(action::run)
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll(words);
  }

  /** A zip archive's parts by name. */
  static Map<String, String> unzip(byte[] archive) {
    Map<String, String> parts = new LinkedHashMap<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
        parts.put(entry.getName(), new String(in.readAllBytes(), StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return parts;
  }

  static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(archive)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        out.putNextEntry(new ZipEntry(part.getKey()));
        out.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return archive.toByteArray();
  }
}
