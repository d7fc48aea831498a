#include <algorithm>
#include <map>
#include <meniscus/io/detail/images/tiff/tiff_notes.hpp>
#include <meniscus/support/detail/checks.hpp>

// The three descriptions look like this:
//   ImageJ=1.54\nimages=8\nslices=8\nunit=micron\nspacing=3.0
//   {"spacing": 3.0, "unit": "um", "shape": [8, 12, 16]}
//   <Pixels SizeZ="8" PhysicalSizeX="1.0" PhysicalSizeXUnit="nm" ...>

namespace meniscus::detail {
namespace {

constexpr double metres_of_inch = 0.0254;

std::string text_of_tag(TIFF* tiff, std::uint32_t name) {
  const char* text = nullptr;
  return TIFFGetField(tiff, name, &text) == 0 || text == nullptr ? "" : text;
}

class TiffDescription {
 public:
  explicit TiffDescription(TIFF* tiff) : text_(text_of_tag(tiff, TIFFTAG_IMAGEDESCRIPTION)) {}

  [[nodiscard]] bool is_of_imagej() const { return text_.rfind("ImageJ=", 0) == 0; }

  /// Returns the value of a key in any of the three forms, or nothing.
  [[nodiscard]] std::string word(const std::string& key) const {
    for (const std::string& mark : {"\n" + key + "=", '"' + key + "\": ", " " + key + "="}) {
      const std::size_t place = text_.find(mark);
      if (place == std::string::npos) continue;
      const std::size_t first =
          std::min(text_.find_first_not_of("\"'[", place + mark.size()), text_.size());
      return text_.substr(first, text_.find_first_of("\"']}\r\n", first) - first);
    }
    return "";
  }

  /// Returns 0 unless the value is positive and finite.
  [[nodiscard]] double number(const std::string& key) const {
    const double value = std::strtod(word(key).c_str(), nullptr);
    return value > 0 && std::isfinite(value) ? value : 0;
  }

  [[nodiscard]] std::vector<double> shape() const {
    std::vector<double> sides;
    if (text_.find("\"shape\": [") == std::string::npos) return sides;
    const std::string list = "," + word("shape");
    for (const char* next = list.c_str(); *next == ',';) {
      char* end = nullptr;
      sides.push_back(std::strtod(next + 1, &end));
      next = end;
    }
    return sides;
  }

 private:
  std::string text_;
};

/// Returns 0 for a word that is no unit of length, such as "pixel".
double metres_of_unit(const std::string& word) {
  std::string unit = folded(word);
  for (const std::string micro : {"µ", "μ", "\xb5", "\\u00b5", "\\u03bc", "&#181;", "&#xb5;"}) {
    if (unit.rfind(micro, 0) == 0) unit.replace(0, micro.size(), "u");
  }
  if (unit.size() > 3 && unit.back() == 's') unit.pop_back();
  static const std::map<std::string, double> units{
      {"nm", 1e-9},         {"nanometer", 1e-9}, {"nanometre", 1e-9},
      {"um", 1e-6},         {"micron", 1e-6},    {"micrometer", 1e-6},
      {"micrometre", 1e-6}, {"mm", 1e-3},        {"millimeter", 1e-3},
      {"millimetre", 1e-3}, {"cm", 1e-2},        {"m", 1},
      {"meter", 1},         {"metre", 1},        {"inch", metres_of_inch}};
  const auto found = units.find(unit);
  return found == units.end() ? 0 : found->second;
}

/// Drawing programs write any number of dots per inch, or a usual one converted to centimetres.
bool is_printing_resolution(double pixels_per_unit, double unit) {
  if (unit == metres_of_inch) return pixels_per_unit <= 2400;
  if (unit != 1e-2) return false;
  const std::array usual{72, 90, 96, 100, 120, 144, 150, 200, 240, 300, 350, 400, 600, 1200};
  return pixels_per_unit == 1 || pixels_per_unit == 72 ||
         std::any_of(usual.begin(), usual.end(),
                     [&](double dpi) { return std::abs(2.54 * pixels_per_unit / dpi - 1) < 0.02; });
}

StatedVoxel voxel_of_ome(const TiffDescription& description) {
  StatedVoxel voxel{{}, true};
  Vector units{};
  for (std::size_t a = 0; a < 3; ++a) {
    const std::string key = std::string("PhysicalSize") + "XYZ"[a];
    const std::string unit = description.word(key + "Unit");
    voxel.sides[a] = description.number(key);
    units[a] = unit.empty() ? 1e-6 : metres_of_unit(unit);
    if (units[a] == 0) voxel.in_metres = false;
  }
  for (std::size_t a = 0; a < 3 && voxel.in_metres; ++a) voxel.sides[a] *= units[a];
  if (voxel.sides[1] == 0) voxel.sides[1] = voxel.sides[0];
  return voxel;
}

/// The tags give the pixels per unit, and a description may give that unit and the slices' spacing.
StatedVoxel voxel_of_resolution(TIFF* tiff, const TiffDescription& description, bool is_array) {
  const auto resolution = [&](std::uint32_t name, double otherwise) {
    const double value = tag<float>(tiff, name);
    return value > 0 && std::isfinite(value) ? value : otherwise;
  };
  const double along_x = resolution(TIFFTAG_XRESOLUTION, 1);
  StatedVoxel voxel{
      {1 / along_x, 1 / resolution(TIFFTAG_YRESOLUTION, along_x), description.number("spacing")}};
  double unit = metres_of_unit(description.word("unit"));
  if (description.word("unit").empty()) {
    // libtiff drops a unit that it does not know, so its default of inches cannot be trusted.
    std::uint16_t code = RESUNIT_NONE;
    TIFFGetField(tiff, TIFFTAG_RESOLUTIONUNIT, &code);
    if (code == RESUNIT_INCH) unit = metres_of_inch;
    if (code == RESUNIT_CENTIMETER) unit = 1e-2;
  }
  voxel.in_metres = unit > 0 && !is_printing_resolution(along_x, unit);
  if (!voxel.in_metres) return voxel;
  // ImageJ leaves out a spacing of 1.
  voxel.has_default_depth = voxel.sides[2] == 0 && description.is_of_imagej() && !is_array;
  if (voxel.has_default_depth) voxel.sides[2] = 1;
  for (std::size_t a = 0; a < 3; ++a) {
    const double own = metres_of_unit(description.word("xyz"[a] + std::string("unit")));
    voxel.sides[a] *= own > 0 ? own : unit;
  }
  return voxel;
}

}  // namespace

TiffNotes notes_of_tiff(TIFF* tiff) {
  const TiffDescription description(tiff);
  std::vector<double> shape = description.shape();
  TiffNotes notes;
  notes.is_array = !shape.empty() || description.word("Type") == "bit" ||
                   text_of_tag(tiff, TIFFTAG_SOFTWARE).rfind("tifffile", 0) == 0;
  notes.has_colour_axis = description.word("axes").find_first_of("SC") != std::string::npos;
  notes.voxel = description.number("PhysicalSizeX") > 0
                    ? voxel_of_ome(description)
                    : voxel_of_resolution(tiff, description, notes.is_array);

  const auto add_axis = [&](double length) {
    if (!(length > 1 && length < 1e15)) return;
    notes.planes *= length;
    ++notes.axes;
  };
  const bool has_colours = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL) > 1;
  if (description.is_of_imagej()) {
    for (const char* key : {"channels", "slices", "frames"}) add_axis(description.number(key));
    notes.planes = std::max(1.0, description.number("images"));
  } else if (!shape.empty()) {
    // A last axis of length 1 is that of the samples, unless it is the page's single column.
    const std::size_t fewest = tag<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH) == 1 ? 3 : 2;
    while (shape.size() > fewest && shape.back() == 1) shape.pop_back();
    for (std::size_t i = 0; i + (has_colours ? 3 : 2) < shape.size(); ++i) add_axis(shape[i]);
  } else {
    for (const char* key : {"SizeZ", "SizeT"}) add_axis(description.number(key));
    if (!has_colours) add_axis(description.number("SizeC"));
  }
  return notes;
}

}  // namespace meniscus::detail
