// Rust's standard library takes random bytes from this DLL, which Windows 10 has and Wine 8 lacks.

unsigned char SystemFunction036(void *bytes, unsigned long count);

__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
  return SystemFunction036(bytes, (unsigned long)count);
}

// Stands in for the C runtime, which takes minutes to build.
int DllMainCRTStartup(void *library, unsigned long reason, void *reserved) { return 1; }
