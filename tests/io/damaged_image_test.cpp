// A damaged image is either read or refused with an InputError, and never does anything else.

#include <random>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

using namespace std::string_literals;

std::string bitmap_of(char bits, char compression, const std::string& pixels) {
  return "BM\0\0\0\0\0\0\0\0\x3e\0\0\0\x28\0\0\0\4\0\0\0\2\0\0\0\1\0"s + bits + '\0' + compression +
         std::string(23, '\0') + "\0\0\0\0\xff\xff\xff\0"s + pixels;
}

std::string npy_of(const std::string& order) {
  const std::string header =
      "{'descr': '|u1', 'fortran_order': " + order + ", 'shape': (2, 4), }\n";
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + "\0\1\1\0\1\0\1\1"s;
}

/// Each of these is a valid image of 4 x 2 pixels.
std::vector<std::pair<std::string, std::string>> sound_images() {
  return {{"plain.bmp", bitmap_of(8, 0, "\0\1\1\0\1\0\1\1"s)},
          {"runs.bmp", bitmap_of(8, 1, "\0\4\0\1\1\0\0\0\1\0\3\1\0\1"s)},
          {"c.npy", npy_of("False")},
          {"fortran.npy", npy_of("True")},
          {"table.csv", "# a slice\n0, 1, 1.0e0, 0\r\n1, 0, 1, \"1\"\n"}};
}

class DamagedImage : public WithScratchFolder {
 protected:
  [[nodiscard]] bool is_read(const std::string& name, const std::string& bytes) const {
    std::filesystem::remove(folder / name);  // overwriting would wait for the disk
    write_bytes(folder / name, bytes);
    try {
      return read_mask(folder / name, mask_size(folder / name)).distance != nullptr;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(name), std::string::npos) << error.what();
      return false;
    }
  }
};

TEST_F(DamagedImage, IsRefusedWhereverItIsCut) {
  for (const auto& [name, bytes] : sound_images()) {
    ASSERT_TRUE(is_read(name, bytes)) << name;
    EXPECT_EQ(mask_size(folder / name), (std::vector<Index>{4, 2}));
    for (std::size_t length = 0; length < bytes.size() && name != "table.csv"; ++length)
      EXPECT_FALSE(is_read(name, bytes.substr(0, length))) << name << " cut to " << length;
  }
}

TEST_F(DamagedImage, IsReadOrRefusedAfterRandomChanges) {
  std::mt19937 random(5);
  const std::string telling = "\0\1\2\x7f\x80\xff"s + "09,;()'\n -";
  for (const auto& [name, sound] : sound_images()) {
    int refused = 0;
    constexpr int trials = 250;
    for (int trial = 0; trial < trials; ++trial) {
      std::string bytes = sound;
      for (int change = 0; change <= trial % 3; ++change) {
        const char byte =
            random() % 2 == 0 ? static_cast<char>(random()) : telling[random() % telling.size()];
        bytes.replace(random() % bytes.size(), random() % 4 == 0 ? 0 : 1, 1, byte);
      }
      refused += is_read(name, bytes) ? 0 : 1;
    }
    EXPECT_GT(refused, 0) << name;
    EXPECT_LT(refused, trials) << name;
  }
}

}  // namespace
}  // namespace meniscus::test
