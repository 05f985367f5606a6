/**
 * Adapts a value's characters to {@code java.io}: readers, writers, UTF-8 streams, imports and the
 * serialized form.
 *
 * <p>May import {@code stream} and {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.text;

import org.jspecify.annotations.NullMarked;
