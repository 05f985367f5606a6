package org.mariadb.jdbc.example;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.sql.Blob;
import org.jspecify.annotations.Nullable;

/** One row for each file. */
@Entity
class StoredFile {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  @Nullable Long id;

  // Without the collation, "a.txt" would replace "A.txt".
  @Column(
      nullable = false,
      unique = true,
      columnDefinition = "VARCHAR(255) COLLATE utf8mb4_nopad_bin")
  String name;

  @Lob
  @Column(nullable = false, length = Integer.MAX_VALUE)
  Blob content;

  @SuppressWarnings("NullAway.Init") // JPA fills the fields.
  StoredFile() {}

  StoredFile(String name, Blob content) {
    this.name = name;
    this.content = content;
  }
}
