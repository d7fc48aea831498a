#include <meniscus/support/detail/machine/cards.hpp>
#include <meniscus/support/detail/machine/gpu_runtime.hpp>

namespace meniscus::detail {

#ifdef MENISCUS_GPU
namespace {

#ifdef KOKKOS_ENABLE_CUDA
using Properties = cudaDeviceProp;
constexpr const char* maker = "NVIDIA";

std::string target_of(const Properties& gpu) {
  return "sm_" + std::to_string(10 * gpu.major + gpu.minor);
}
std::string identity_of(const Properties& gpu) { return {gpu.uuid.bytes, sizeof(gpu.uuid.bytes)}; }
#else
using Properties = hipDeviceProp_t;
constexpr const char* maker = "AMD";

std::string target_of(const Properties& gpu) {
  const std::string with_features = gpu.gcnArchName;
  return with_features.substr(0, with_features.find(':'));
}
std::string identity_of(const Properties& gpu) {
  return std::to_string(gpu.pciDomainID) + ":" + std::to_string(gpu.pciBusID) + ":" +
         std::to_string(gpu.pciDeviceID);
}
#endif

}  // namespace

VisibleCards visible_cards() {
  int count = 0;
  auto status = MENISCUS_GPU(GetDeviceCount)(&count);
  std::vector<Card> cards;
  for (int number = 0; number < count && status == MENISCUS_GPU(Success); ++number) {
    Properties gpu{};
    status = MENISCUS_GPU(GetDeviceProperties)(&gpu, number);
    cards.push_back(
        {gpu.name, target_of(gpu), identity_of(gpu), static_cast<double>(gpu.totalGlobalMem)});
  }
  if (status == MENISCUS_GPU(Success) && count > 0) return {cards, ""};
  return {
      {},
      std::string("no usable ") + maker + " GPU (" + MENISCUS_GPU(GetErrorString)(status) + ")"};
}

int number_of_own_card() {
#ifdef KOKKOS_ENABLE_CUDA
  return Kokkos::DefaultExecutionSpace().cuda_device();
#else
  return Kokkos::DefaultExecutionSpace().hip_device();
#endif
}

void wait_for_gpu() {
  const auto status = MENISCUS_GPU(DeviceSynchronize)();
  if (status != MENISCUS_GPU(Success)) throw_gpu_failure("a kernel failed on the GPU", status);
  // Kokkos does not ask whether its own kernels were launched.
  const auto earlier = MENISCUS_GPU(GetLastError)();
  if (earlier != MENISCUS_GPU(Success))
    throw_gpu_failure("the GPU could not launch a kernel", earlier);
}

#else

VisibleCards visible_cards() { return {}; }
int number_of_own_card() { return 0; }
void wait_for_gpu() {}

#endif

}  // namespace meniscus::detail
