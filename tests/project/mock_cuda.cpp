// Stands in for CUDA's run-time library, so that the host's side of a CUDA build can run without a
// GPU. Its memory is the host's, and its kernels do nothing. test_mock_gpu.py preloads it.
//
//   MOCK_CARDS   the compute capabilities of the cards, such as "90 80". Each has 2 GB.
//   MOCK_FAULT   "launch", "kernel" or "allocation"
//
// Each line that it prints starts with "mock: ".

#include <cuda_runtime_api.h>
#include <dlfcn.h>
#include <pthread.h>

#include <cstdlib>
#include <cstring>
#include <iostream>
#include <iterator>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace {

std::string setting(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::vector<int> capabilities() {
  std::istringstream words(setting("MOCK_CARDS"));
  return {std::istream_iterator<int>(words), {}};
}

void say_once(const std::string& text) {
  static std::set<std::string> said;
  if (said.insert(text).second) std::cerr << "mock: " + text + "\n";
}

/// A kernel's fault begins well within the steps.
bool has_fault(const std::string& kind, int launches) {
  return launches > 200 && setting("MOCK_FAULT") == kind;
}

int launches = 0;
int device = 0;
std::set<const void*> registered, prefer_cache;

cudaError_t allocate(void** to, std::size_t bytes) {
  if (bytes > 100'000'000 && setting("MOCK_FAULT") == "allocation")
    return cudaErrorMemoryAllocation;
  *to = std::memset(std::aligned_alloc(256, bytes / 256 * 256 + 256), 0, bytes);
  return cudaSuccess;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name, misc-unused-parameters)
extern "C" {

cudaError_t cudaGetDeviceCount(int* count) {
  *count = static_cast<int>(capabilities().size());
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* card, int number) {
  *card = {};
  ("Mock " + std::to_string(number)).copy(card->name, 20);
  card->uuid.bytes[0] = static_cast<char>(number);
  card->major = capabilities()[number] / 10;
  card->minor = capabilities()[number] % 10;
  card->totalGlobalMem = 2'000'000'000;
  card->multiProcessorCount = 4;
  card->maxThreadsPerBlock = card->maxThreadsPerMultiProcessor = 1024;
  card->maxBlocksPerMultiProcessor = 32;
  card->regsPerMultiprocessor = card->maxGridSize[0] = 65536;
  card->sharedMemPerBlock = card->sharedMemPerMultiprocessor = 49152;
  card->unifiedAddressing = 1;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int number) {
  say_once("device " + std::to_string(device = number));
  return cudaSuccess;
}

cudaError_t cudaFuncSetCacheConfig(const void* kernel, cudaFuncCache preference) {
  if (preference == cudaFuncCachePreferL1) prefer_cache.insert(kernel);
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void*) {
  *attributes = {};
  attributes->numRegs = 32;
  attributes->maxThreadsPerBlock = 1024;
  attributes->maxDynamicSharedSizeBytes = 49152;
  return cudaSuccess;
}

void __cudaRegisterFunction(void**, const char* kernel) { registered.insert(kernel); }

// Meniscus launches its kernels through this call.
cudaError_t cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                             std::size_t, cudaStream_t) {
  const auto items = *static_cast<const long*>(arguments[1]);
  const bool fits = grid.x == (items + block.x - 1) / block.x && registered.count(kernel) != 0 &&
                    prefer_cache.count(kernel) != 0;
  say_once(fits ? "blocks of " + std::to_string(block.x * block.y * block.z) : "a bad launch");
  return has_fault("launch", ++launches) ? cudaErrorLaunchOutOfResources : cudaSuccess;
}

// Kokkos launches through these. Its first kernel asks what it was compiled for.
cudaError_t __cudaGetKernel(cudaKernel_t*, const void*) { return cudaSuccess; }
cudaError_t __cudaLaunchKernel(cudaKernel_t, dim3, dim3, void** arguments, std::size_t,
                               cudaStream_t) {
  static bool is_first = true;
  if (is_first) **static_cast<int**>(arguments[0]) = 10 * capabilities()[device];
  is_first = false;
  return cudaSuccess;
}
unsigned __cudaPushCallConfiguration(dim3, dim3, std::size_t, void*) { return 0; }
cudaError_t __cudaPopCallConfiguration(dim3*, dim3*, std::size_t*, void*) { return cudaSuccess; }

cudaError_t cudaDeviceSynchronize() {
  return has_fault("kernel", launches) ? cudaErrorIllegalAddress : cudaSuccess;
}

cudaError_t cudaMalloc(void** to, std::size_t bytes) { return allocate(to, bytes); }
cudaError_t cudaMallocHost(void** to, std::size_t bytes) { return allocate(to, bytes); }
cudaError_t cudaHostAlloc(void** to, std::size_t bytes, unsigned) { return allocate(to, bytes); }
cudaError_t cudaFree(void* memory) {
  std::free(memory);
  return cudaSuccess;
}
cudaError_t cudaFreeHost(void* memory) { return cudaFree(memory); }
cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind) {
  std::memmove(to, from, bytes);
  return cudaSuccess;
}
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t) {
  return cudaMemcpy(to, from, bytes, kind);
}
cudaError_t cudaMemset(void* to, int value, std::size_t bytes) {
  std::memset(to, value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyToSymbol(const void*, const void*, std::size_t, std::size_t, cudaMemcpyKind) {
  return cudaSuccess;
}
cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void*) {
  *attributes = {};
  return cudaSuccess;
}
cudaError_t cudaGetLastError() { return cudaSuccess; }
cudaError_t cudaDeviceSetCacheConfig(cudaFuncCache) { return cudaSuccess; }
cudaError_t cudaStreamSynchronize(cudaStream_t) { return cudaSuccess; }
cudaError_t cudaEventCreate(cudaEvent_t*) { return cudaSuccess; }
cudaError_t cudaEventDestroy(cudaEvent_t) { return cudaSuccess; }

int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*work)(void*),
                   void* argument) noexcept {
  static int started = 0;
  if (++started > 1) say_once("a further thread");  // the first renews the result folder's claim
  const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return real(thread, attributes, work, argument);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name, misc-unused-parameters)
