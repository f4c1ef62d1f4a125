package org.relicmc.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  @TempDir Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("a.txt"), bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void anyEncodingAndLineEndingGivesTheSameText(Charset charset, boolean marked)
      throws IOException {
    byte[] bytes = ((marked ? "\uFEFF" : "") + "f µHz\r\n1\u00A02\r\r3\n4").getBytes(charset);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    for (byte[] content : List.of(bytes, packed.toByteArray())) {
      assertThat(TextFile.read(file(content))).isEqualTo("f µHz\n1 2\n\n3\n4\n");
    }
  }

  @Test
  void aLineEndingSplitAcrossTwoReadsIsOneEnding() throws IOException {
    String first = "x".repeat((1 << 16) - 1);
    try (TextFile text =
        TextFile.open(file((first + "\r\nlast").getBytes(StandardCharsets.UTF_8)), 1 << 20)) {
      assertThat(text.readLine()).isEqualTo(first);
      assertThat(text.terminated()).isTrue();
      assertThat(text.readLine()).isEqualTo("last");
      assertThat(text.terminated()).isFalse();
      assertThat(text.line()).isEqualTo(2);
      assertThat(text.readLine()).isNull();
    }
  }

  @Test
  void whatIsNotTextIsRefusedWithItsPlace() {
    assertThatThrownBy(() -> TextFile.read(folder)).hasMessageContaining("folder");
    assertThatThrownBy(() -> TextFile.read(folder.resolve("b")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> TextFile.read(file(new byte[] {'a', 'b', '\n', 'c', 0})))
        .hasMessageContainingAll("a.txt:2", "zero byte");
    assertThatThrownBy(() -> TextFile.read(file(new byte[] {0x1F, (byte) 0x8B, 8})))
        .hasMessageContaining("cut short");
  }
}
