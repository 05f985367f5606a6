/**
 * Adapts a value's bytes to {@code java.io}: streams, imports and the serialized form.
 *
 * <p>May import {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.stream;

import org.jspecify.annotations.NullMarked;
