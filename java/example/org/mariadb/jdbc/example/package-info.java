/**
 * An ordinary Spring Boot and JPA service that keeps files in MariaDB. Its files may be far larger
 * than its heap, and the only reason is the URL in {@code application.properties}.
 */
@NullMarked
package org.mariadb.jdbc.example;

import org.jspecify.annotations.NullMarked;
