#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <fstream>
#include <meniscus/io/detail/meshes/stl.hpp>
#include <meniscus/io/detail/text/encoding.hpp>
#include <meniscus/support/errors.hpp>

// Assimp is not used, because it takes a text file that is cut short for a smaller mesh, rounds its
// coordinates to single precision, and refuses the capitals and exponents of some exporters.

namespace meniscus::detail {
namespace {

constexpr std::uintmax_t longest_stl_text = 2'000'000'000;
constexpr std::uintmax_t stl_header_bytes = 84, stl_triangle_bytes = 50;

/// Products of four coordinates must neither overflow nor vanish.
bool is_usable_coordinate(double& value) {
  if (std::abs(value) < 1e-30) value = 0;
  return std::abs(value) <= 1e30;
}

[[noreturn]] void refuse_many_triangles() {
  throw InputError(fmt::format(
      "has more than {} triangles: export a coarser mesh, since triangles smaller than a "
      "node add little",
      most_triangles));
}

std::vector<Corners> read_binary_stl(std::istream& file, std::uintmax_t count) {
  if (count > most_triangles) refuse_many_triangles();
  std::vector<Corners> triangles;
  triangles.reserve(count);
  file.seekg(stl_header_bytes);
  std::array<char, stl_triangle_bytes> record{};
  while (triangles.size() < count) {
    if (!file.read(record.data(), record.size()))
      throw InputError("cannot be read: check the disk");
    Corners& corners = triangles.emplace_back();
    for (std::size_t i = 0; i < 9; ++i) {
      const auto bits = static_cast<std::uint32_t>(little_endian({&record[12 + 4 * i], 4}));
      float value = 0;
      std::memcpy(&value, &bits, sizeof value);
      if (is_usable_coordinate(corners[i / 3][i % 3] = value)) continue;
      throw InputError(fmt::format("has the coordinate {} in triangle {}: export it again", value,
                                   triangles.size()));
    }
  }
  return triangles;
}

/// Reads text STL word by word, in any case and with any white space.
class StlText {
 public:
  explicit StlText(std::streambuf& file) : file_(file) {}

  std::vector<Corners> read() {
    std::vector<Corners> triangles;
    for (next(); !word_.empty();) {
      require("solid");
      for (skip_name(true); word_ != "endsolid"; next()) {
        if (triangles.size() == most_triangles) refuse_many_triangles();
        triangles.push_back(read_facet());
      }
      skip_name(false);
    }
    return triangles;
  }

 private:
  static constexpr std::size_t longest_word = 1000;

  static bool is_blank(int letter) {
    constexpr int dos_end_of_file = 26;
    return letter == ' ' || (letter >= '\t' && letter <= '\r') || letter == dos_end_of_file;
  }

  /// Leaves the word empty at the end of the file.
  void next() {
    word_.clear();
    int letter = file_.sgetc();
    for (int before = 0; is_blank(letter); letter = file_.snextc()) {
      if (letter == '\r' || (letter == '\n' && before != '\r')) ++line_;
      before = letter;
    }
    for (; letter != EOF && !is_blank(letter); letter = file_.snextc()) {
      if (word_.size() == longest_word) fail("a shorter word");
      word_ += static_cast<char>(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
    }
  }

  /// Skips the rest of the line after "solid" or "endsolid", unless the facets are on it too.
  void skip_name(bool opens) {
    const Index line = line_;
    for (next(); !word_.empty() && line_ == line; next()) {
      if (opens && word_ == "facet" && is_normal_next()) return;
    }
  }

  bool is_normal_next() {
    const auto place = file_.pubseekoff(0, std::ios::cur);
    const Index line = line_;
    next();
    const bool is_normal = word_ == "normal";
    file_.pubseekpos(place);
    line_ = line;
    word_ = "facet";
    return is_normal;
  }

  Corners read_facet() {
    if (word_ != "facet") fail(R"("facet" or "endsolid")");
    // Exporters leave out the normal, or write all kinds of NaN in it.
    for (int i = 0; i < 5 && word_ != "outer"; ++i) next();
    require("outer");
    expect("loop");
    Corners corners{};
    for (Vector& corner : corners) {
      expect("vertex");
      for (double& coordinate : corner) coordinate = read_number();
    }
    expect("endloop");
    expect("endfacet");
    return corners;
  }

  double read_number() {
    next();
    std::string digits = word_.substr(word_.rfind('+', 0) == 0 ? 1 : 0);
    std::replace(digits.begin(), digits.end(), 'd', 'e');  // Fortran's exponent
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end || !is_usable_coordinate(value)) {
      fail(word_.find(',') != std::string::npos ? "a number with a decimal point and no comma"
                                                : "a number from -1e30 to 1e30");
    }
    return value;
  }

  void expect(std::string_view keyword) {
    next();
    require(keyword);
  }

  void require(std::string_view keyword) const {
    if (word_ != keyword) fail(fmt::format("\"{}\"", keyword));
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    if (word_.empty()) {
      throw InputError(fmt::format(
          "is cut short at line {}, where STL needs {}: copy or export it again", line_, wanted));
    }
    throw InputError(
        fmt::format("has \"{}\" in line {}, where STL needs {}: correct it, or export it as STL",
                    printable(word_), line_, wanted));
  }

  std::streambuf& file_;
  std::string word_;
  Index line_ = 1;
};

}  // namespace

std::vector<Corners> read_stl(const std::filesystem::path& path) {
  const std::uintmax_t size = std::filesystem::file_size(path);
  if (size == 0) throw InputError("is empty: copy or export it again");
  std::ifstream file(path, std::ios::binary);
  std::string start(std::min<std::uintmax_t>(size, 512), '\0');
  if (!file.read(start.data(), static_cast<std::streamsize>(start.size())))
    throw InputError("cannot be read: check the disk");

  // The header of a binary file may begin with "solid" too, so only the length tells them apart.
  const std::uintmax_t count = size < stl_header_bytes ? 0 : little_endian({&start[80], 4});
  const std::uintmax_t needed = stl_header_bytes + stl_triangle_bytes * count;
  if (size >= needed && size < needed + stl_triangle_bytes) return read_binary_stl(file, count);
  if (start.rfind("\xff\xfe", 0) == 0 || start.rfind("\xfe\xff", 0) == 0)
    throw InputError("is text in UTF-16: save it as ASCII or UTF-8");
  // Text that was converted from a binary file may keep the zeros of its header as a name.
  if (start.find('\0') != std::string::npos && start.find("vertex") == std::string::npos) {
    throw InputError(fmt::format(
        "is cut short, or is no STL file: it has {} bytes, but binary STL with the {} triangles "
        "that its header gives has {}. Copy it again, or export it as STL",
        size, count, needed));
  }
  if (size > longest_stl_text)
    throw InputError("is more than 2 GB of text: export it as binary STL");
  file.seekg(start.rfind("\xef\xbb\xbf", 0) == 0 ? 3 : 0);
  return StlText(*file.rdbuf()).read();
}

}  // namespace meniscus::detail
