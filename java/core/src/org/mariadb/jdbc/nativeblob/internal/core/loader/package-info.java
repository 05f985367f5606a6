/**
 * Reads the settings, names the platform and loads the native library.
 *
 * <p>May import {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.loader;

import org.jspecify.annotations.NullMarked;
