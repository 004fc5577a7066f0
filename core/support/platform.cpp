#include "core/support/platform.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include <cstring>
#include <fstream>

#ifdef __APPLE__
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): only Linux's headers declare it

namespace mdmc::platform {
namespace {

std::filesystem::path& remembered_executable() {
  static std::filesystem::path path;
  return path;
}

}  // namespace

void remember_executable(const std::filesystem::path& path) { remembered_executable() = path; }

char** environment() { return environ; }

#if defined(__GLIBC__) && defined(__linux__) && !defined(MDMC_POSIX_ONLY)

void advise_huge_pages(void* start, std::size_t bytes) { madvise(start, bytes, MADV_HUGEPAGE); }

void provide_pages(void* start, std::size_t bytes) {
  constexpr int kPopulateWrite = 23;  // MADV_POPULATE_WRITE of Linux 5.14, which older headers lack
  madvise(start, bytes, kPopulateWrite);
}

void return_large_blocks() {
  constexpr int kLargeBytes = 2 << 20;  // fresh pages for smaller blocks cost more time than they are worth
  mallopt(M_MMAP_THRESHOLD, kLargeBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kLargeBytes);
}

void return_free_pages() { malloc_trim(0); }

bool sync_data(int descriptor) { return fdatasync(descriptor) == 0; }

std::string signal_description(int signal) {
  return sigdescr_np(signal) != nullptr ? sigdescr_np(signal) : "unnamed";
}

std::filesystem::path running_executable() { return "/proc/self/exe"; }

// One running kernel and one namespace.
std::string process_space() {
  std::string boot;
  std::error_code unknown;
  const std::filesystem::path space = std::filesystem::read_symlink("/proc/self/ns/pid", unknown);
  return !unknown && std::ifstream("/proc/sys/kernel/random/boot_id") >> boot ? boot + space.string() : "";
}

#else

void advise_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

void provide_pages(void* /*start*/, std::size_t /*bytes*/) {}

void return_large_blocks() {}

void return_free_pages() {}

bool sync_data(int descriptor) { return fsync(descriptor) == 0; }

std::string signal_description(int signal) {
  const char* const text = strsignal(signal);
  return text != nullptr ? text : "unnamed";
}

std::filesystem::path running_executable() { return remembered_executable(); }

std::string process_space() { return ""; }

#endif

#ifdef __APPLE__
std::size_t allocated_bytes(void* block) { return malloc_size(block); }
std::size_t resident_bytes(long reported) { return static_cast<std::size_t>(reported); }
#else
std::size_t allocated_bytes(void* block) { return malloc_usable_size(block); }
std::size_t resident_bytes(long reported) { return 1024 * static_cast<std::size_t>(reported); }
#endif

bool exchange_paths([[maybe_unused]] const std::filesystem::path& one,
                    [[maybe_unused]] const std::filesystem::path& other) {
#if defined(RENAME_EXCHANGE)
  return renameat2(AT_FDCWD, one.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE) == 0;
#elif defined(RENAME_SWAP)
  return renamex_np(one.c_str(), other.c_str(), RENAME_SWAP) == 0;
#else
  return false;
#endif
}

bool same_device(const std::filesystem::path& one, const std::filesystem::path& other) {
  struct stat first {};
  struct stat second {};
  return stat(one.c_str(), &first) == 0 && stat(other.c_str(), &second) == 0 && first.st_dev == second.st_dev;
}

}  // namespace mdmc::platform
