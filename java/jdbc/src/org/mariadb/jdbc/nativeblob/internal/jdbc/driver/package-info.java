/**
 * All that is known of each driver, in one class for each; and the URL with its options.
 *
 * <p>May import {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import org.jspecify.annotations.NullMarked;
