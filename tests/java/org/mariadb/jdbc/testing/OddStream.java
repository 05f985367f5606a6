package org.mariadb.jdbc.testing;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Streams that give the right bytes to a driver's loop of reads, and not to other calls. */
public enum OddStream {
  SHORT_READS_OF_AN_ARRAY {
    @Override
    public InputStream of(byte[] bytes, Path folder) {
      return new ByteArrayInputStream(bytes) {
        @Override
        public synchronized int read(byte[] target, int offset, int length) {
          return super.read(target, offset, Math.min(length, 1000));
        }
      };
    }
  },
  ENDS_AT_AN_EMPTY_READ {
    @Override
    public InputStream of(byte[] bytes, Path folder) {
      return new FilterInputStream(new ByteArrayInputStream(bytes)) {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          return length == 0 ? -1 : super.read(target, offset, length);
        }
      };
    }
  },
  GIVES_ZERO_AT_ITS_END {
    @Override
    public InputStream of(byte[] bytes, Path folder) {
      return new FilterInputStream(new ByteArrayInputStream(bytes)) {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          return Math.max(super.read(target, offset, length), 0);
        }
      };
    }
  },
  IGNORES_THE_OFFSET {
    @Override
    public InputStream of(byte[] bytes, Path folder) {
      return new FilterInputStream(new ByteArrayInputStream(bytes)) {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          return super.read(target, 0, Math.min(length, 3000));
        }
      };
    }
  },
  FILTERS_ONLY_WHOLE_ARRAYS {
    @Override
    public InputStream of(byte[] bytes, Path folder) {
      InputStream filtered = new ByteArrayInputStream(bytes);
      return new FilterInputStream(new ByteArrayInputStream(new byte[bytes.length])) {
        @Override
        public int read(byte[] target) throws IOException {
          return filtered.read(target);
        }
      };
    }
  },
  FILE_THAT_IS_A_PIPE {
    @Override
    public InputStream of(byte[] bytes, Path folder) throws IOException, InterruptedException {
      String file = Files.write(Files.createTempFile(folder, "bytes", ""), bytes).toString();
      new ProcessBuilder("mkfifo", file + ".pipe").start().waitFor();
      new ProcessBuilder("cp", file, file + ".pipe").start();
      return new FileInputStream(file + ".pipe");
    }
  };

  public abstract InputStream of(byte[] bytes, Path folder)
      throws IOException, InterruptedException;
}
