package example;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.hibernate.engine.jdbc.BlobProxy;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.transaction.support.TransactionTemplate;

/** A Spring Boot 3 application that stores, loads, renames and copies a file, and never frees. */
@SpringBootApplication
public class Archive {
  /** One row for each file. */
  @Entity(name = "Document")
  public static class Document {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;
    Instant stored = Instant.now();

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Blob content;

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Clob text;
  }

  /** Takes the file first, and then Spring's own arguments. */
  public static void main(String[] arguments) {
    SpringApplication.run(Archive.class, arguments).close();
  }

  @Bean
  CommandLineRunner work(EntityManager entities, TransactionTemplate transactions) {
    return arguments -> {
      Document upload = new Document();
      try (InputStream bytes = Files.newInputStream(Path.of(arguments[0]));
          InputStream text = Files.newInputStream(Path.of(arguments[0]))) {
        upload.content = NativeBlob.fromStream(bytes);
        upload.text = NativeClob.fromReader(new InputStreamReader(text, StandardCharsets.UTF_8));
      }
      transactions.executeWithoutResult(unused -> entities.persist(upload));
      transactions.executeWithoutResult(
          unused -> entities.find(Document.class, upload.id).name = "renamed");
      Document copy = new Document();
      transactions.executeWithoutResult(
          unused -> {
            Document original = entities.find(Document.class, upload.id);
            copy.name = "copy of " + original.name;
            copy.content = original.content;
            copy.text = original.text;
            entities.persist(copy);
          });
      print(transactions.execute(unused -> entities.find(Document.class, copy.id)));

      for (Blob content :
          List.of(BlobProxy.generateProxy(readOnce(), 9), NativeBlob.fromStream(readOnce()))) {
        try {
          transactions.executeWithoutResult(unused -> storeAndRename(entities, content));
          System.out.println("written twice: " + content);
        } catch (RuntimeException e) {
          System.out.println("refused: " + NestedExceptionUtils.getMostSpecificCause(e) + " " + e);
        }
      }
    };
  }

  private static InputStream readOnce() {
    return new PushbackInputStream(new ByteArrayInputStream(new byte[9]));
  }

  private static void storeAndRename(EntityManager entities, Blob content) {
    Document document = new Document();
    document.content = content;
    entities.persist(document);
    document.name = "renamed";
  }

  private static void print(Document loaded) throws IOException, SQLException {
    System.out.println(
        loaded.name
            + " "
            + checksumOf(loaded.content.getBinaryStream())
            + " "
            + checksumOf(loaded.text.getAsciiStream()));
  }

  private static long checksumOf(InputStream in) throws IOException {
    CRC32 checksum = new CRC32();
    new CheckedInputStream(in, checksum).transferTo(OutputStream.nullOutputStream());
    return checksum.getValue();
  }
}
