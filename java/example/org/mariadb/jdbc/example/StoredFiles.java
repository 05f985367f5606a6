package org.mariadb.jdbc.example;

import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

/** Spring Data writes the implementation. */
interface StoredFiles extends JpaRepository<StoredFile, Long> {
  Optional<StoredFile> findByName(String name);

  @Modifying
  @Query("DELETE FROM StoredFile WHERE name = :name")
  void deleteByName(String name);
}
