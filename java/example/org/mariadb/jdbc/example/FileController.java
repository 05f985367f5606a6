package org.mariadb.jdbc.example;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.HexFormat;
import org.hibernate.exception.ConstraintViolationException;
import org.mariadb.jdbc.NativeBlob;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Upload, download and list. No blob is ever freed here: the garbage collector sees to that. */
@RestController
@RequestMapping("/files")
class FileController {
  private final StoredFiles files;

  FileController(StoredFiles files) {
    this.files = files;
  }

  /** Stores the request, in place of any file of that name. */
  @PutMapping("/{name}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void upload(@PathVariable String name, InputStream body) throws SQLException {
    // Read before a connection is taken, so that a slow client holds none. The length need not be
    // known.
    Blob content = NativeBlob.fromStream(body);
    files
        .findIdByName(name)
        .ifPresentOrElse(
            id -> files.replaceContent(id, content),
            () -> files.save(new StoredFile(name, content)));
  }

  @ExceptionHandler(ConstraintViolationException.class)
  @ResponseStatus(HttpStatus.CONFLICT)
  String nameWasTaken() {
    return "Another upload has just made a file of this name. Send yours again to replace it.\n";
  }

  /** The connection is back in its pool before the first byte goes out, however slow the client. */
  @GetMapping("/{name}")
  ResponseEntity<Resource> download(@PathVariable String name) throws SQLException {
    StoredFile file =
        files.findByName(name).orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_OCTET_STREAM)
        .contentLength(file.content.length())
        .body(new InputStreamResource(file.content.getBinaryStream()));
  }

  /** Loads every file at once, which on the bare driver needs a heap as large as all of them. */
  @GetMapping(produces = MediaType.TEXT_PLAIN_VALUE)
  String list() throws IOException, NoSuchAlgorithmException, SQLException {
    StringBuilder lines = new StringBuilder();
    for (StoredFile file : files.findAll(Sort.by("name"))) {
      lines.append(sha256(file.content)).append("  ").append(file.name).append('\n');
    }
    return lines.toString();
  }

  private static String sha256(Blob content)
      throws IOException, NoSuchAlgorithmException, SQLException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    try (InputStream in = new DigestInputStream(content.getBinaryStream(), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
