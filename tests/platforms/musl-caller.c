// Calls the library as a JVM on musl would, through a JNI environment that has only what these
// calls use. A string or an array is a plain pointer to its bytes.
//
//   musl-caller LIBRARY SPILL_FOLDER   makes two blobs, and prints what becomes of them
//   musl-caller                        prints its own memory map

#include <dlfcn.h>
#include <jni.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NATIVE(result, name, ...) \
  ((result(*)(JNIEnv *, jobject, ##__VA_ARGS__))find("Java_org_mariadb_jdbc_NativeBlob_" #name))

static void *library;
static const struct JNIInvokeInterface_ vm_functions;
static JavaVM vm = &vm_functions;

static jint version(JNIEnv *env) { return JNI_VERSION_10; }
static jint get_vm(JNIEnv *env, JavaVM **result) { return *result = &vm, JNI_OK; }
static jboolean no_exception(JNIEnv *env) { return JNI_FALSE; }
static const char *chars(JNIEnv *env, jstring text, jboolean *is_copy) { return (char *)text; }
static void release_chars(JNIEnv *env, jstring text, const char *chars) {}
static void release(JNIEnv *env, jobject object) {}

static void get_bytes(JNIEnv *env, jbyteArray array, jsize start, jsize count, jbyte *target) {
  memcpy(target, (jbyte *)array + start, count);
}

static const struct JNINativeInterface_ functions = {
    .GetVersion = version,
    .GetJavaVM = get_vm,
    .ExceptionCheck = no_exception,
    .GetStringUTFChars = chars,
    .ReleaseStringUTFChars = release_chars,
    .DeleteLocalRef = release,
    .GetByteArrayRegion = get_bytes,
};
static JNIEnv env = &functions;

static void *or_exit(void *found) {
  if (!found) {
    puts(dlerror());
    exit(1);
  }
  return found;
}

static void *find(const char *name) { return or_exit(dlsym(library, name)); }

static void use_a_blob(jint size) {
  char needle[] = "needle";
  jint needle_size = strlen(needle);
  char *bytes = calloc(size, 1);
  memcpy(bytes + size - needle_size, needle, needle_size);

  jint attempt_that_may_spill = 1;
  jlong blob = NATIVE(jlong, nativeCreate, void *, jint, jint, jint, jint)(
      &env, 0, bytes, size, 0, size, attempt_that_may_spill);
  printf("%s: ", NATIVE(jlong, nativeDiskBytes)(&env, 0) ? "on disk" : "in memory");
  jlong (*length)(JNIEnv *, jobject, jlong) =
      find("Java_org_mariadb_jdbc_NativeBlobOrClob_nativeLength");
  printf("length %ld, ", length(&env, 0, blob));
  printf("found at %ld, ", NATIVE(jlong, nativePosition, jlong, void *, jint, jlong)(
                               &env, 0, blob, needle, needle_size, 1));
  jboolean (*free_value)(JNIEnv *, jobject, jlong) =
      find("Java_org_mariadb_jdbc_nativeblob_internal_core_memory_ValueTable_free");
  printf("freed %d\n", free_value(&env, 0, blob));
  free(bytes);
}

int main(int count, char **arguments) {
  if (count < 3) {
    FILE *map = fopen("/proc/self/maps", "r");
    for (int c; (c = getc(map)) != EOF;) putchar(c);
    return 0;
  }
  library = or_exit(dlopen(arguments[1], RTLD_NOW));
  printf("version %ld\n", NATIVE(jlong, nativeVersion)(&env, 0));
  NATIVE(void, nativeConfigure, jlong, jlong, jlong, void *)(
      &env, 0, 1 << 20, 1 << 30, 1 << 30, arguments[2]);
  use_a_blob(100000);
  use_a_blob(5000000);
  return 0;
}
