#include <cctype>
#include <meniscus/io/detail/names.hpp>

namespace meniscus::detail {

Names<Eos> eos_names() {
  return {{Eos::van_der_waals, "van-der-waals", {"vdw"}},
          {Eos::carnahan_starling, "carnahan-starling", {"cs"}},
          {Eos::peng_robinson, "peng-robinson", {"pr"}},
          {Eos::redlich_kwong, "redlich-kwong", {"rk"}},
          {Eos::redlich_kwong_soave,
           "redlich-kwong-soave",
           {"rks", "srk", "soave", "soave-redlich-kwong"}},
          {Eos::shan_chen, "shan-chen", {"sc", "exponential"}}};
}

Names<Source> source_names() {
  return {{Source::improved, "improved"}, {Source::original, "original"}, {Source::none, "none"}};
}

Names<Precision> precision_names() {
  return {{Precision::float64, "double", {"float64", "fp64"}},
          {Precision::float32, "single", {"float", "float32", "fp32"}}};
}

Names<Schedule> schedule_names() {
  return {{Schedule::automatic, "automatic", {"auto"}},
          {Schedule::fused, "fused", {"cpu"}},
          {Schedule::node, "node", {"gpu"}}};
}

Names<SampleType> sample_type_names() {
  return {{SampleType::uint8, "uint8"},
          {SampleType::int8, "int8"},
          {SampleType::uint16, "uint16"},
          {SampleType::int16, "int16"},
          {SampleType::uint32, "uint32"},
          {SampleType::int32, "int32"},
          {SampleType::float32, "float32", {"single"}},
          {SampleType::float64, "float64", {"double"}}};
}

std::string folded(std::string_view name) {
  std::string result;
  for (const char c : name) {
    if (c == '-' || c == '_' || c == ' ' || c == '\t') continue;
    result += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return result;
}

}  // namespace meniscus::detail
