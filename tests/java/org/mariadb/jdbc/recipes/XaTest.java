package org.mariadb.jdbc.recipes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import com.arjuna.ats.arjuna.recovery.RecoveryManager;
import com.arjuna.ats.internal.jta.recovery.arjunacore.XARecoveryModule;
import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.arjuna.ats.jta.recovery.XAResourceRecoveryHelper;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.nativeblob.NativeBlobXADataSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.MariaDbServer;

/** Narayana with two of Agroal's pools, which make our data source by its class name. */
@Tag("server")
class XaTest {
  private static final int LENGTH = 70 << 20;
  private static final int CRASHED = 42;

  private static boolean isRecovering;

  @ParameterizedTest
  @ValueSource(strings = {"mariadb", "mysql"})
  void commitsRollsBackAndRecoversAValueLargerThanTheHeap(String scheme, @TempDir Path log)
      throws Exception {
    try (Connection bare = DriverManager.getConnection(MariaDbServer.shared().url());
        Statement statement = bare.createStatement()) {
      statement.execute(
          "CREATE OR REPLACE TABLE ledger (id INT PRIMARY KEY, content LONGBLOB) ENGINE=InnoDB");
      ChildJvm.Result crash = child(scheme, log, "work").run();
      assertEquals(CRASHED, crash.exitCode(), crash.output());
      assertEquals("10:" + LENGTH + ",11:1", rowsOf(statement));
      child(scheme, log, "recover").run().requireSuccess();
      assertEquals("10:" + LENGTH + ",11:1,30:" + LENGTH + ",31:1", rowsOf(statement));
    }
  }

  @Test
  void aUrlThatCannotWorkIsToldWhatDoes() {
    NativeBlobXADataSource source = new NativeBlobXADataSource();
    assertRefused("HY024", source::getXAConnection, "?nativeblob.load=direct");
    source.setUrl("jdbc:nativeblob:h2:mem:");
    assertRefused("HY024", source::getXAConnection, "NativeBlobDataSource around the pool");
  }

  private static ChildJvm child(String scheme, Path log, String job) throws IOException {
    return ChildJvm.of(XaTest.class)
        .flags(
            "-Xmx64m",
            "-XX:TieredStopAtLevel=1",
            "-DObjectStoreEnvironmentBean.objectStoreDir=" + log,
            "-Dcom.arjuna.ats.arjuna.objectstore.objectStoreDir=" + log)
        .flags(
            "-DRecoveryEnvironmentBean.recoveryBackoffPeriod=1",
            "-DCoordinatorEnvironmentBean.transactionStatusManagerEnable=false")
        .arguments(
            Manual.url().replace(":mariadb:", ":" + scheme + ":"),
            Manual.password(),
            Manual.line("docs/recipes.md", "XADataSource").replaceAll(".*(org\\.[\\w.]+).*", "$1"),
            job);
  }

  private static String rowsOf(Statement statement) throws SQLException {
    ResultSet row =
        statement.executeQuery(
            "SELECT GROUP_CONCAT(id, ':', LENGTH(content) ORDER BY id) FROM ledger");
    row.next();
    return row.getString(1);
  }

  /** Takes a URL, a password, the data source's class and a job. */
  public static void main(String[] arguments) throws Exception {
    if (arguments[3].equals("recover")) {
      isRecovering = true;
      recover(arguments);
      System.exit(0);
    }
    TransactionManager manager = com.arjuna.ats.jta.TransactionManager.transactionManager();
    List<AgroalDataSource> pools = List.of(pool(manager, arguments), pool(manager, arguments));
    manager.begin();
    write(pools, 10);
    manager.commit();

    manager.begin();
    write(pools, 20);
    manager.rollback();

    manager.begin();
    try (Connection connection = pools.get(0).getConnection();
        ResultSet row =
            connection.createStatement().executeQuery("SELECT content FROM ledger WHERE id = 10")) {
      row.next();
      assertEquals(LENGTH, row.getBlob(1).position(new byte[] {1}, 1));
    }
    manager.commit();

    manager.begin();
    manager.getTransaction().enlistResource(crashesAtCommit());
    write(pools, 30);
    manager.commit();
  }

  private static void write(List<AgroalDataSource> pools, int firstId) throws SQLException {
    for (int i = 0; i < 2; i++) {
      try (Connection connection = pools.get(i).getConnection();
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO ledger VALUES (?, ?)")) {
        Blob content = connection.createBlob();
        content.setBytes(i == 0 ? LENGTH : 1, new byte[] {1});
        insert.setInt(1, firstId + i);
        insert.setBlob(2, content);
        insert.executeUpdate();
      }
    }
  }

  private static AgroalDataSource pool(TransactionManager manager, String[] arguments)
      throws SQLException {
    return AgroalDataSource.from(
        new AgroalDataSourceConfigurationSupplier()
            .connectionPoolConfiguration(
                pool ->
                    pool.maxSize(1)
                        .transactionIntegration(
                            new NarayanaTransactionIntegration(
                                manager, new TransactionSynchronizationRegistryImple()))
                        .connectionFactoryConfiguration(
                            factory ->
                                factory
                                    .connectionProviderClassName(arguments[2])
                                    .jdbcUrl(arguments[0])
                                    .principal(new NamePrincipal("tester"))
                                    .credential(new SimplePassword(arguments[1])))));
  }

  /** Takes part first, so that the others are left prepared. */
  private static XAResource crashesAtCommit() {
    InvocationHandler handler =
        (InvocationHandler & Serializable)
            (proxy, method, arguments) -> {
              if (method.getName().equals("commit") && !isRecovering) {
                Runtime.getRuntime().halt(CRASHED);
              }
              return method.getReturnType() == boolean.class
                  ? (Object) (arguments != null && proxy == arguments[0])
                  : method.getReturnType() == int.class ? (Object) 0 : null;
            };
    return (XAResource)
        Proxy.newProxyInstance(
            XaTest.class.getClassLoader(), new Class<?>[] {XAResource.class}, handler);
  }

  private static void recover(String[] arguments) throws SQLException {
    NativeBlobXADataSource source = new NativeBlobXADataSource();
    source.setUrl(arguments[0]);
    XAResource resource = source.getXAConnection("tester", arguments[1]).getXAResource();
    RecoveryManager recovery = RecoveryManager.manager(RecoveryManager.DIRECT_MANAGEMENT);
    XARecoveryModule.getRegisteredXARecoveryModule()
        .addXAResourceRecoveryHelper(
            new XAResourceRecoveryHelper() {
              @Override
              public boolean initialise(String unused) {
                return true;
              }

              @Override
              public XAResource[] getXAResources() {
                return new XAResource[] {resource};
              }
            });
    recovery.scan();
    recovery.scan();
  }
}
