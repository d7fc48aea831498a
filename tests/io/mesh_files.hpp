#pragma once

#include <cstring>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>
#include <meniscus/io/mesh.hpp>
#include <sstream>

#include "support/scratch.hpp"

namespace meniscus::test {

using Triangles = std::vector<detail::Corners>;

/// Turns a profile of (x, radius) around the x axis. The normals point outwards if the profile runs
/// from the axis at a low x to the axis at a high x. The seam closes only to round-off.
inline Triangles turned(const std::vector<std::array<double, 2>>& profile, int sectors) {
  const auto at = [&](std::size_t i, int j) -> Vector {
    const double angle = 2 * math::pi * j / sectors;
    return {profile[i][0], profile[i][1] * std::cos(angle), profile[i][1] * std::sin(angle)};
  };
  Triangles triangles;
  for (std::size_t i = 0; i + 1 < profile.size(); ++i) {
    for (int j = 0; j < sectors; ++j) {
      triangles.push_back({at(i, j), at(i, j + 1), at(i + 1, j + 1)});
      triangles.push_back({at(i, j), at(i + 1, j + 1), at(i + 1, j)});
    }
  }
  return triangles;
}

inline Triangles sphere_mesh(const Vector& center, double radius, int rings = 24) {
  std::vector<std::array<double, 2>> profile;
  for (int i = 0; i <= rings; ++i)
    profile.push_back({-std::cos(math::pi * i / rings), std::sin(math::pi * i / rings)});
  Triangles triangles = turned(profile, 2 * rings);
  for (detail::Corners& corners : triangles) {
    for (Vector& corner : corners) corner = math::moved(center, corner, radius);
  }
  return triangles;
}

inline Triangles box_mesh(const Vector& min, const Vector& max) {
  Triangles triangles;
  for (std::size_t a = 0; a < 3; ++a) {
    for (const bool upper : {false, true}) {
      const auto at = [&](bool u, bool v) {
        if (!upper) std::swap(u, v);
        Vector corner = upper ? max : min;
        corner[(a + 1) % 3] = (u ? max : min)[(a + 1) % 3];
        corner[(a + 2) % 3] = (v ? max : min)[(a + 2) % 3];
        return corner;
      };
      triangles.push_back({at(false, false), at(true, false), at(true, true)});
      triangles.push_back({at(false, false), at(true, true), at(false, true)});
    }
  }
  return triangles;
}

inline Triangles flipped(Triangles triangles, std::size_t every = 1) {
  for (std::size_t t = 0; t < triangles.size(); t += every)
    std::swap(triangles[t][0], triangles[t][1]);
  return triangles;
}

inline Triangles joined(const std::vector<Triangles>& parts) {
  Triangles all;
  for (const Triangles& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

inline std::string text_stl(const Triangles& triangles) {
  std::ostringstream text;
  text.precision(17);
  text << "solid a part\n";
  for (const detail::Corners& corners : triangles) {
    text << "facet normal 0 0 0\nouter loop\n";
    for (const auto& [x, y, z] : corners) text << "vertex " << x << ' ' << y << ' ' << z << '\n';
    text << "endloop\nendfacet\n";
  }
  return text.str() + "endsolid a part\n";
}

inline std::string binary_stl(const Triangles& triangles, std::string bytes = "") {
  bytes.resize(80, ' ');
  const auto append = [&](auto value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  };
  append(static_cast<std::uint32_t>(triangles.size()));
  for (const detail::Corners& corners : triangles) {
    bytes.append(12, '\0');
    for (std::size_t i = 0; i < 9; ++i) append(static_cast<float>(corners[i / 3][i % 3]));
    bytes.append(2, '\0');
  }
  return bytes;
}

class WithMeshFile : public WithScratchFolder {
 protected:
  Shape read(const std::string& bytes, const MeshOptions& options = {}) {
    write_bytes(folder / "part.stl", bytes);
    return read_mesh(folder / "part.stl", options);
  }
  Shape read(const Triangles& triangles, const MeshOptions& options = {}) {
    return read(text_stl(triangles), options);
  }
};

}  // namespace meniscus::test
