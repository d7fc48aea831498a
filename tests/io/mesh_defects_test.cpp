#include <gmock/gmock.h>

#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <meniscus/domain/smoothing.hpp>

#include "io/mesh_files.hpp"
#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

Triangles shifted(Triangles triangles, const Vector& way) {
  for (Corners& corners : triangles) {
    for (Vector& corner : corners) corner = moved(corner, way, 1);
  }
  return triangles;
}

/// Moves every corner of every triangle by itself, by up to `most` along each axis.
Triangles shaken(Triangles triangles, double most) {
  Index count = 0;
  for (Corners& corners : triangles) {
    for (Vector& corner : corners) {
      for (double& x : corner) x += most * (2 * random_at({++count}, 0) - 1);
    }
  }
  return triangles;
}

/// The wall of a pipe along x, without ends. Its normals point outwards.
Triangles tube(double from, double to, double radius) {
  return shifted(turned({{from, radius}, {to, radius}}, 96), {0, 9.3, 0.2});
}

Shape exact_tube(double radius) { return cylinder({0, 9.3, 0.2}, {1, 0, 0}, radius); }

class MeshDefects : public WithMeshFile {
 protected:
  /// Checks in two and three dimensions that a mesh is accepted, that it holds the nodes of the
  /// exact shape unless they are within `blur` of its surface, and that no link leaks into it.
  void expect_like(const Shape& mesh, const Shape& exact, double blur) {
    for (const Grid& grid : grids) {
      require_no_hole(mesh, "a solid", grid);
      Index wrong = 0;
      Index leaks = 0;
      for (Index i = 0; i < grid.nodes(); ++i) {
        const Vector node = position_of({i % 20, i / 20 % 20, i / 400});
        const double expected = exact.distance(node);
        if (std::abs(expected) <= blur) continue;
        if ((grid.distance(mesh, node) <= 0) != (expected < 0)) ++wrong;
        for (const Vector& way : {Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{1, 1, 0}}) {
          const Vector next = moved(node, way, 1);
          if (std::copysign(1, expected) * exact.distance(next) < -blur &&
              !mesh.distance.target<MeshDistance>()->first_hit(grid, true, node, next))
            ++leaks;
        }
      }
      EXPECT_EQ(wrong, 0) << grid.dimension();
      EXPECT_EQ(leaks, 0) << grid.dimension();
    }
  }

  const std::array<Grid, 2> grids{Grid(Domain{{20, 20}, {false, false}}),
                                  Grid(Domain{{20, 20, 20}, {false, false, false}})};
  const Triangles cube = box_mesh({4.5, 4.5, -2.5}, {14.5, 14.5, 7.5});
  const Shape exact_cube = box({4.5, 4.5, -2.5}, {14.5, 14.5, 7.5});
};

TEST_F(MeshDefects, ACornerOnAnEdgeIsMended) {
  for (std::size_t t = 0; t < cube.size(); ++t) {
    Triangles triangles = cube;
    const auto [one, other] = halves_of(cube[t]);
    triangles[t] = one;
    triangles = joined({triangles, {halves_of(other)[0], halves_of(other)[1]}});
    expect_like(read(triangles), exact_cube, 0);
  }
}

TEST_F(MeshDefects, GapsAndOverlapsAreMendedWhateverTheNormals) {
  for (const double gap : {1e-3, -1e-3, 0.05, -0.05, 0.19}) {
    SCOPED_TRACE(gap);
    const Triangles triangles = joined(
        {shifted({cube.begin(), cube.begin() + 2}, {gap, 0, 0}), {cube.begin() + 2, cube.end()}});
    expect_like(read(triangles), exact_cube, 0);
    expect_like(read(flipped(triangles, 3)), exact_cube, 0);
  }
}

TEST_F(MeshDefects, LooseTrianglesAreJoined) {
  for (const int rings : {12, 64, 96}) {
    for (const double most : {3e-4, 0.01, 0.04}) {
      SCOPED_TRACE(testing::Message() << rings << " rings, " << most);
      const Triangles loose = shaken(sphere_mesh({9.3, 9.1, 1}, 6, rings), most);
      expect_like(read(binary_stl(loose)), ball({9.3, 9.1, 1}, 6), 0.2);
    }
  }
}

TEST_F(MeshDefects, AFaceMayBeThereTwiceWithOtherTriangles) {
  const auto [one, other] = halves_of(cube[0]);
  expect_like(read(joined({cube, {one, other}})), exact_cube, 0);
}

TEST_F(MeshDefects, FacesThatWereMeshedApartAreStitched) {
  for (const int sectors : {23, 100, 700}) {
    SCOPED_TRACE(sectors);
    const Triangles halves = joined({turned({{-5.5, 0}, {-5.5, 6}, {0, 6}}, 37),
                                     turned({{0.1, 6}, {5.5, 6}, {5.5, 0}}, sectors)});
    const Shape exact{[](const Vector& x) {
      return std::max(exact_tube(6).distance(x), std::abs(x[0] - 9) - 5.5);
    }};
    expect_like(read(halves, {1, {9, 9.3, 0.2}}), exact, 0.07);
  }
}

TEST_F(MeshDefects, AHoleMattersByItsSizeInNodes) {
  Triangles triangles = sphere_mesh({}, 1, 96);
  triangles.erase(triangles.begin() + Index{2} * 48 * 192);  // at (0, 1, 0)
  expect_like(read(triangles, {6, {9.3, 9.1, 0}}), ball({9.3, 9.1, 0}, 6), 0.01);
  const Shape enlarged = read(triangles, {60, {9, -50, -0.5}});
  for (const Grid& grid : grids)
    EXPECT_TRUE(fails_with([&] { require_no_hole(enlarged, "it", grid); }, {"hole at (9."}));
  require_no_hole(enlarged, "it", Grid(Domain{{8, 20, 20}, {false, false, false}}));
}

TEST_F(MeshDefects, OpeningsOutsideTheGridOrOnItsSidesDoNotMatter) {
  expect_like(read(tube(-3, 25, 6)), exact_tube(6), 0.01);
  expect_like(read(tube(0, 19, 6)), exact_tube(6), 0.01);
  expect_like(read(flipped(tube(-3, 25, 6), 3)), exact_tube(6), 0.01);
  Triangles ragged = tube(-3, 25, 6);
  for (Corners& corners : ragged) {
    for (Vector& corner : corners) corner[0] += 2 * std::sin(3 * corner[1]);
  }
  expect_like(read(ragged), exact_tube(6), 0.01);
  // A funnel faces one way, as ground does.
  const Shape cone{[](const Vector& x) { return exact_tube(2.75 + x[0] / 4).distance(x); }};
  const Triangles funnel = shifted(turned({{-3, 2}, {25, 9}}, 96), {0, 9.3, 0.2});
  for (const Triangles& wall : {funnel, flipped(funnel)}) expect_like(read(wall), cone, 0.01);
  // The outline of a plane case may be far shorter than it is wide.
  const Shape ring = read(turned({{-0.05, 6}, {0.05, 6}}, 96), {1, {9.3, 9.1, 0}, {0, 90, 0}});
  require_no_hole(ring, "a solid", grids[0]);
  EXPECT_NEAR(grids[0].distance(ring, {9.3, 9.1, 0}), -6, 0.01);
}

TEST_F(MeshDefects, GroundIsSolidUnderItsHillsAndValleys) {
  const auto height = [](double x, double z) { return 9 + 3 * std::sin(x / 4) * std::cos(z / 5); };
  Triangles ground;
  for (Index i = 0; i < Index{48} * 48; ++i) {
    const auto at = [&](Index right, Index ahead) -> Vector {
      const auto [x, y, z] = scaled(position_of({i % 48 + right - 4, 0, i / 48 + ahead - 4}), 0.5);
      return {x, height(x, z), z};
    };
    ground.push_back({at(0, 0), at(0, 1), at(1, 1)});
    ground.push_back({at(0, 0), at(1, 1), at(1, 0)});
  }
  const Shape mesh = read(ground);
  expect_like(mesh, {[&](const Vector& x) { return x[1] - height(x[0], x[2]); }}, 1e-9);
  EXPECT_EQ(placement_warning(mesh, true, grids[1]), "");
}

TEST_F(MeshDefects, AnOpenPipeKeepsItsBore) {
  const Shape wall{[](const Vector& x) { return std::abs(exact_tube(6).distance(x)) - 1; }};
  for (const double end : {24, 25, 60})
    expect_like(read(joined({tube(-3, 25, 7), flipped(tube(-3, end, 5))})), wall, 0.01);
}

TEST_F(MeshDefects, BuriedOpeningsAndFacesDoNotMatter) {
  const Shape exact{[&](const Vector& x) {
    return std::min(exact_cube.distance(x), std::max(exact_tube(2).distance(x), x[0] - 6));
  }};
  expect_like(read(joined({cube, tube(-3, 6, 2)})), exact, 0.01);
  expect_like(read(joined({cube, tube(-3, 4.45, 2)})), exact, 0.01);
  const Shape divided = read(joined({cube, {{cube[0][0], cube[0][1], {14.5, 14.5, 7.5}}}}));
  expect_like(divided, exact_cube, 0);
  // In a vessel the same face would be a baffle.
  EXPECT_TRUE(fails_with([&] { require_no_hole(outside_of(divided), "it", grids[1]); }, {"sheet"}));
  const Triangles splinter{{{{6.2, 6, -1}, {12.3, 7, 1.1}, {6.3, 6.1, -0.9}}}};
  for (const Triangles& stray : {splinter, flipped(splinter)})
    expect_like(read(joined({cube, stray})), exact_cube, 0);
  require_no_hole(outside_of(read(joined({cube, tube(-3, 6, 2)}))), "it", grids[1]);
}

TEST_F(MeshDefects, AHoleInTheGridIsRefusedWithItsPlace) {
  Triangles open = box_mesh({0, 0, 0}, {3, 3, 3});
  open.pop_back();
  const Shape mesh = read(open, {2, {10, 4, 5}, {0, 0, 90}});
  Problem problem = one_phase({20, 20, 20});
  problem.solids = {{mesh}};
  EXPECT_TRUE(fails_with([&] { Simulation{problem}; }, {"solid 1", "(6, 6, 11)", "(1, 2, 3)"}));
  Problem drop = two_phase({20, 20, 20});
  drop.initial.regions = {{Phase::liquid, mesh}};
  EXPECT_TRUE(fails_with([&] { Simulation{drop}; }, {"a liquid region", "hole"}));
  EXPECT_TRUE(fails_with([&] { smoothed(mesh, problem.domain); }, {"hole"}));
  Units units;
  units.spacing = 1e-3;
  EXPECT_TRUE(fails_with([&] { require_no_hole(mesh, "it", grids[1], units); },
                         {"(0.006, 0.006, 0.011) m"}));
  EXPECT_TRUE(fails_with(
      [&] {
        require_no_hole(mesh, "it", Grid(Domain{{20, 20, 9}}));
      },
      {"a periodic boundary"}));
}

TEST_F(MeshDefects, AWideCrackAndASheetAreRefused) {
  const Triangles cracked = joined({tube(-3, 9, 6), tube(9.6, 25, 6)});
  const Triangles sheet{{{{6, 6, -3}, {12, 7, -1}, {8, 12, 5}}}};
  for (const Triangles& triangles : {cracked, sheet}) {
    for (const Grid& grid : grids)
      EXPECT_TRUE(fails_with([&] { require_no_hole(read(triangles), "it", grid); }, {"hole"}));
  }
}

}  // namespace
}  // namespace meniscus::test
