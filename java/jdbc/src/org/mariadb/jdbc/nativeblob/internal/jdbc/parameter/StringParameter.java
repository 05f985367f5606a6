package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.StringReader;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;

/** A large {@code String} under {@code direct}. */
final class StringParameter extends Parameter {
  private final Uploader uploader;
  private final String text;
  private final Setter<String> setter;

  StringParameter(Uploader uploader, String text, Setter<String> setter) {
    this.uploader = uploader;
    this.text = text;
    this.setter = setter;
  }

  @Override
  void show() throws SQLException {
    setter.set(text);
  }

  @Override
  void bind(Snapshots snapshots) throws SQLException {
    uploader.requireFit(text.length(), Uploader.WHOLE);
    NativeBlob copy =
        uploader.mayHideInCommand(snapshots)
            ? uploader.encodeIfRoom(new StringReader(text), snapshots)
            : null;
    setter.set(copy == null ? text : uploader.tokenInCommand(copy, true, snapshots));
  }
}
