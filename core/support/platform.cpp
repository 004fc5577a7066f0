#include "core/support/platform.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include <cstring>
#include <fstream>

#ifdef __APPLE__
#include <crt_externs.h>
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace mdmc::platform {
namespace {

std::filesystem::path& remembered_executable() {
  static std::filesystem::path path;
  return path;
}

bool copy_access_lists([[maybe_unused]] const char* from, [[maybe_unused]] const char* to) {
#ifdef __linux__
  std::string list(std::size_t{1} << 16U, 0);  // the longest that Linux stores
  for (const char* name : {"system.posix_acl_access", "system.posix_acl_default", "system.nfs4_acl"}) {
    const ssize_t size = getxattr(from, name, list.data(), list.size());
    if (size < 0) removexattr(to, name);
    if (size >= 0 && setxattr(to, name, list.data(), size, 0) != 0) return false;
  }
#endif
  return true;
}

}  // namespace

void remember_executable(const std::filesystem::path& path) { remembered_executable() = path; }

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
char** environment() { return *_NSGetEnviron(); }
std::size_t allocated_bytes(void* block) { return malloc_size(block); }
std::size_t resident_bytes(long reported) { return static_cast<std::size_t>(reported); }
#else
char** environment() { return environ; }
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

bool copy_access(const std::filesystem::path& from, const std::filesystem::path& to) {
  struct stat wanted {};
  if (stat(from.c_str(), &wanted) != 0) return false;
  const bool group = chown(to.c_str(), static_cast<uid_t>(-1), wanted.st_gid) == 0;
  const bool owner = chown(to.c_str(), wanted.st_uid, static_cast<gid_t>(-1)) == 0;
  const bool lists = group && copy_access_lists(from.c_str(), to.c_str());
  return chmod(to.c_str(), wanted.st_mode & (lists ? 07777U : 07707U)) == 0 && owner && lists;
}

bool same_device(const std::filesystem::path& one, const std::filesystem::path& other) {
  struct stat first {};
  struct stat second {};
  return stat(one.c_str(), &first) == 0 && stat(other.c_str(), &second) == 0 && first.st_dev == second.st_dev;
}

}  // namespace mdmc::platform
