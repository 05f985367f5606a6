package org.mariadb.jdbc.example;

import java.sql.Blob;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

/** Spring Data writes the implementation. */
interface StoredFiles extends JpaRepository<StoredFile, Long> {
  Optional<StoredFile> findByName(String name);

  @Query("SELECT id FROM StoredFile WHERE name = :name")
  Optional<Long> findIdByName(String name);

  /** By key, since InnoDB locks the gap around a missing name, and uploads would deadlock on it. */
  @Modifying
  @Transactional
  @Query("UPDATE StoredFile SET content = :content WHERE id = :id")
  void replaceContent(long id, Blob content);
}
