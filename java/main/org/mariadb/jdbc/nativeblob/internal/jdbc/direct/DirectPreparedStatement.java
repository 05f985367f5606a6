package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.sql.PreparedStatement;

/** Executes as any statement of this layer does. */
public class DirectPreparedStatement extends ForwardingPreparedStatement {
  DirectPreparedStatement(DirectConnection owner, PreparedStatement prepared) {
    super(owner, prepared);
  }
}
