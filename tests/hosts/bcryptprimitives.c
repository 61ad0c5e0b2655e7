// A stand-in for a system library that Windows 10 has and Wine 8 lacks. Rust's standard library seeds its hash
// tables from this one function.

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
