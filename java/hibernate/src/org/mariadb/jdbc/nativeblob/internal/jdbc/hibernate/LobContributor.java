package org.mariadb.jdbc.nativeblob.internal.jdbc.hibernate;

import org.hibernate.Version;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.boot.model.TypeContributor;
import org.hibernate.service.ServiceRegistry;

/** Every Hibernate that has our jar loads this, so it names nothing that any release lacks. */
public final class LobContributor implements TypeContributor {
  /** Hibernate 7 streams any LOB by itself, and 5 has other types. */
  @Override
  public void contribute(TypeContributions types, ServiceRegistry services) {
    if (Version.getVersionString().startsWith("6.")) {
      LobBinder.install(types, services);
    }
  }
}
