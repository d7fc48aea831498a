#include <gmock/gmock.h>

#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <random>
#include <regex>

#include "io/mesh_files.hpp"
#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace detail;
using Distance = std::function<double(const Vector&)>;

/// Compares at every node from -2 to 12, where rays meet edges and corners, and at a point near it.
double largest_gap(const Distance& one, const Distance& other) {
  double gap = 0;
  for (Index i = 0; i < Index{15} * 15 * 15; ++i) {
    const Vector node = position_of({i % 15 - 2, i / 15 % 15 - 2, i / 225 - 2});
    const Vector nudge{random_at({i}, 1), random_at({i}, 2), random_at({i}, 3)};
    for (const Vector& x : {node, moved(node, nudge, 1)})
      gap = std::max(gap, std::abs(one(x) - other(x)));
  }
  return gap;
}

Distance united(const Distance& one, const Distance& other) {
  return [=](const Vector& x) { return std::min(one(x), other(x)); };
}

Distance less(const Distance& one, const Distance& hole) {
  return [=](const Vector& x) { return std::max(one(x), -hole(x)); };
}

class MeshShape : public WithMeshFile {
 protected:
  const Triangles brick = box_mesh({0, 1, 2}, {10, 9, 8});
  const Distance exact_brick = box({0, 1, 2}, {10, 9, 8}).distance;
};

TEST_F(MeshShape, GivesTheExactDistanceWhateverTheNormalsAndTheFormat) {
  for (const Triangles& triangles : {brick, flipped(brick), flipped(brick, 5)}) {
    for (const std::string& bytes :
         {text_stl(triangles), binary_stl(triangles), binary_stl(triangles, "solid part\nfacet")})
      EXPECT_LT(largest_gap(read(bytes).distance, exact_brick), 1e-13);
  }
  const Shape placed = read(brick, {0.5, {1, 2, 3}});
  EXPECT_LT(largest_gap(placed.distance, box({1, 2.5, 4}, {6, 6.5, 7}).distance), 1e-13);
}

TEST_F(MeshShape, ApproachesASphereWithTheSquareOfTheTrianglesSize) {
  const auto gap = [&](int rings) {
    return largest_gap(read(sphere_mesh({5, 5, 5}, 4, rings)).distance,
                       ball({5, 5, 5}, 4).distance);
  };
  // The middle of the largest facet lies this far below the sphere.
  const auto sagitta = [](int rings) { return 4 * (1 - std::cos(pi / rings / std::sqrt(2.0))); };
  for (const int rings : {16, 64}) EXPECT_NEAR(gap(rings) / sagitta(rings), 1, 0.03);
}

TEST_F(MeshShape, IsInexactOnlyInTheFarTailOfAnInterface) {
  const Grid grid(Domain{{100, 100, 100}});
  const Shape shape = read(binary_stl(sphere_mesh({50, 50, 50}, 40, 64)));
  for (const Coordinates& node : grid.sample_nodes(2000)) {
    const double exact = grid.distance(shape, position_of(node));
    EXPECT_NEAR(distance_within(grid, shape, position_of(node), 60), exact,
                1e-12 + 0.02 * std::max(std::abs(exact) - 15, 0.0));
  }
}

TEST_F(MeshShape, HasTheRightSignWhereRaysRunWithinItsFaces) {
  // The faces of this prism are at 45 degrees, and hold rows of nodes up to round-off.
  const Shape prism = read(turned({{10, 0}, {10, 40}, {90, 40}, {90, 0}}, 4), {0.1, {0, 5, 5}});
  const auto exact = [shape = box({1, -1, -1}, {9, 1, 1})](const Vector& x) {
    return shape.distance({x[0], (x[1] + x[2] - 10) / 4, (x[1] - x[2]) / 4});
  };
  const auto wrong_by = [&](const Vector& x) {
    return std::min(prism.distance(x) * exact(x), 0.0);
  };
  EXPECT_LT(largest_gap(wrong_by, [](const Vector&) { return 0; }), 1e-20);
  EXPECT_NEAR(prism.distance({5, 5, 5}), -std::sqrt(8.0), 1e-12);
}

TEST_F(MeshShape, UnitesShellsThatOverlapOrTouch) {
  for (const auto& [min, max] : std::vector<std::array<Vector, 2>>{
           {{{5, 4, 4}, {12, 6, 11}}}, {{{10, 9, 2}, {12, 11, 8}}}, {{{10, 3, 3}, {12, 5, 5}}}}) {
    for (const Triangles& other : {box_mesh(min, max), flipped(box_mesh(min, max))}) {
      EXPECT_LT(largest_gap(read(joined({brick, other})).distance,
                            united(exact_brick, box(min, max).distance)),
                1e-13);
    }
  }
  const Triangles halves =
      joined({box_mesh({0, 1, 2}, {4, 9, 8}), box_mesh({4, 1, 2}, {10, 9, 8})});
  EXPECT_LT(largest_gap(read(halves).distance, exact_brick), 1e-13);
}

TEST_F(MeshShape, KeepsCavitiesAndWhatLiesInThem) {
  const Triangles hole = box_mesh({2, 2, 3}, {8, 8, 7});
  const Triangles all = joined({box_mesh({4, 4, 4}, {6, 6, 6}), brick, flipped(hole)});
  const Distance exact = united(less(exact_brick, box({2, 2, 3}, {8, 8, 7}).distance),
                                box({4, 4, 4}, {6, 6, 6}).distance);
  for (const Triangles& triangles : {all, flipped(all), flipped(all, 3)})
    EXPECT_LT(largest_gap(read(triangles).distance, exact), 1e-13);
  EXPECT_TRUE(fails_with([&] { read(joined({brick, hole})); }, {"(5, 5, 5)", "cavity"}));
}

TEST_F(MeshShape, DoesNotTakeAStrutForACavity) {
  const Triangles spool =
      turned({{0, 0}, {0, 9}, {2, 9}, {2, 1}, {8, 1}, {8, 9}, {10, 9}, {10, 0}}, 12);
  const Shape shape = read(joined({spool, box_mesh({1, 4, -1}, {9, 6, 1})}));
  EXPECT_NEAR(shape.distance({5, 5, 0}), -1, 1e-13);
  EXPECT_LT(shape.distance({1.5, 5, 0}), 0);
}

TEST_F(MeshShape, AcceptsDegenerateAndRepeatedTriangles) {
  // One triangle is split at the middle of an edge, and a triangle without area closes the gap.
  Triangles triangles = joined({brick, brick});
  triangles.erase(triangles.begin() + 12);
  const auto [a, b, c] = triangles[0];
  const Vector middle = scaled(moved(a, b, 1), 0.5);
  triangles[0] = {a, b, middle};
  triangles = joined({triangles, {{a, middle, c}, {middle, b, c}, {a, a, c}, {b, b, b}}});
  EXPECT_LT(largest_gap(read(triangles).distance, exact_brick), 1e-13);
}

TEST_F(MeshShape, IsTurnedAboutXThenYThenZBeforeItIsMoved) {
  // (x, y, z) becomes (x, -z, y), then (y, -z, -x), and then (-y, z, -x).
  const Shape quarters = read(brick, {1, {10, 1, 11}, {90, -270, 540}});
  const Bounds bounds = quarters.distance.target<MeshDistance>()->bounds();
  EXPECT_EQ(bounds.min, (Vector{1, 3, 1}));
  EXPECT_EQ(bounds.max, (Vector{9, 9, 11}));
  const auto exact = [&](const Vector& x) {
    const double cosine = std::sqrt(0.75);
    return exact_brick({cosine * (x[0] - 3) + x[1] / 2, cosine * x[1] - (x[0] - 3) / 2, x[2]});
  };
  EXPECT_LT(largest_gap(read(brick, {1, {3, 0, 0}, {0, 0, 30}}).distance, exact), 1e-13);
  EXPECT_TRUE(fails_with([&] { read(brick, {1, {}, {NAN, 0, 0}}); }, {"rotation"}));
  const Triangles buried = joined({brick, box_mesh({2, 2, 3}, {4, 8, 5})});
  EXPECT_TRUE(fails_with([&] { read(buried, {1, {}, {0, 0, 90}}); }, {"(3, 5, 4)"}));
}

TEST_F(MeshShape, ContinuesAcrossPeriodicBoundaries) {
  const Shape mesh = read(box_mesh({7, -2, 8}, {12, 3, 13}));
  const Shape exact = box({7, -2, 8}, {12, 3, 13});
  for (const Coordinates& shift : {Coordinates{}, Coordinates{0, 3, -2}}) {
    const Grid grid(Domain{{10, 11, 12}, {true, true, true}, shift});
    const auto on_grid = [&](const Shape& shape, double reach) -> Distance {
      return [&grid, shape, reach](const Vector& x) {
        return std::clamp(distance_within(grid, shape, grid.wrap_point(x), reach), -reach, reach);
      };
    };
    for (const double reach : {1.5, HUGE_VAL})
      EXPECT_LT(largest_gap(on_grid(mesh, reach), on_grid(exact, reach)), 1e-13);
  }
}

TEST_F(MeshShape, HasNoFaceAtASideOfTheDomain) {
  for (const bool periodic : {false, true}) {
    const Grid grid(Domain{{11, 20}, {periodic, false}});
    const Shape layer = read(box_mesh({0, 4, 0}, {10, 9, 1}));
    const auto found = [&](const Vector& x) { return grid.distance(layer, {x[0], x[1], 0}); };
    EXPECT_LT(largest_gap(found, [](const Vector& x) { return std::abs(x[1] - 6.5) - 2.5; }),
              1e-13);
  }
  // A periodic grid that is cut from a larger part does not get the rest of it as images.
  const Shape cone = read(turned({{-20, 0}, {40, 12}, {40, 0}}, 64));
  const Grid grid(Domain{{20, 30, 30}, {true, false, false}});
  EXPECT_NEAR(grid.distance(cone, {5, 6, 0}), std::cos(std::atan(0.2)), 1e-9);
}

std::optional<double> first_hit(const Shape& mesh, const Grid& grid, const Vector& from,
                                const Vector& to) {
  return mesh.distance.target<MeshDistance>()->first_hit(grid, mesh.repeats, from, to);
}

TEST_F(MeshShape, IsMetByEveryLinkThatEntersItAndByNoFarOne) {
  // Links pass through the corners and the edges of the octahedron.
  for (const Triangles& triangles : {sphere_mesh({}, 35, 2), sphere_mesh({}, 43, 12)}) {
    const Shape mesh = read(triangles, {0.1, {1, 8, 5}});
    const Grid grid(Domain{{10, 11, 12}, {true, true, true}, {0, 3, -2}});
    for (Index i = 0; i < grid.nodes() * 27; ++i) {
      const Vector from = position_of({i / 27 % 10, i / 270 % 11, i / 2970});
      const Vector way = position_of({i % 3 - 1, i / 3 % 3 - 1, i / 9 % 3 - 1});
      if (dot(way, way) == 3) continue;
      const auto distance = [&](double share) {
        return grid.distance(mesh, grid.wrap_point(moved(from, way, share)));
      };
      const auto hit = first_hit(mesh, grid, from, moved(from, way, 1));
      ASSERT_TRUE(hit ? std::abs(distance(*hit)) < 1e-9 : distance(0) * distance(1) > -1e-12) << i;
    }
  }
}

TEST_F(MeshShape, IsMetHoweverThinItIsAndBeyondItsOpenEnds) {
  const Shape plate = read(box_mesh({4.25, 0, 0}, {4.250001, 9, 1}));
  for (const bool periodic : {false, true}) {
    const Grid grid(Domain{{10, 10}, {true, periodic}});
    for (const double y : {0, 4, 9}) {
      for (const double rise : {-1, 0, 1}) {
        EXPECT_NEAR(first_hit(plate, grid, {4, y, 0}, {5, y + rise, 0}).value(), 0.25, 1e-12);
        EXPECT_NEAR(first_hit(plate, grid, {5, y, 0}, {4, y + rise, 0}).value(), 0.749999, 1e-12);
        EXPECT_FALSE(first_hit(plate, grid, {4, y, 0}, {3, y + rise, 0}));
      }
    }
  }
}

TEST_F(MeshShape, IsNotMetAtBuriedFaces) {
  const Grid grid(Domain{{20, 20, 20}});
  const auto hit = [&](double start) {
    const Shape mesh =
        read(joined({box_mesh({1, 1, 1}, {9.5, 9, 9}), box_mesh({start, 2, 2}, {15, 8, 8})}));
    return first_hit(mesh, grid, {9, 5, 5}, {10, 5, 5});
  };
  EXPECT_FALSE(hit(9.25));
  EXPECT_FALSE(hit(9.5));
  EXPECT_NEAR(hit(9.5001).value(), 0.5, 1e-12);
}

TEST_F(MeshShape, WarnsOfWrongUnits) {
  const Grid grid(Domain{{16, 16, 16}});
  const auto warning = [&](const MeshOptions& options) {
    return placement_warning(read(brick, options), true, grid);
  };
  EXPECT_EQ(warning({}), "");
  EXPECT_THAT(warning({0.001}), testing::HasSubstr("less than 3 nodes"));
  EXPECT_THAT(warning({1000}), testing::HasSubstr("from (0, 1000, 2000)"));
  EXPECT_THAT(warning({1000}), testing::HasSubstr("lies outside the grid"));
  EXPECT_THAT(placement_warning(read(brick), true, Grid(Domain{{16, 16}})),
              testing::HasSubstr("misses the plane z = 0"));
  EXPECT_THAT(warning({1000, {-5000, -5000, -5000}}), testing::HasSubstr("every node"));
  EXPECT_THAT(placement_warning(read(sphere_mesh({}, 5)), true, grid),
              testing::HasSubstr("no offset"));
  EXPECT_TRUE(fails_with([&] { read(brick, {0}); }, {"scale"}));
  EXPECT_TRUE(fails_with([&] { read(brick, {1e300}); }, {"scale"}));
}

TEST_F(MeshShape, NeedsNoNodeToBeAWall) {
  const Shape plate = read(box_mesh({4.2, 2, -1}, {4.4, 9, 9}));
  const Shape needle = read(box_mesh({4.1, 2.4, -1}, {4.2, 2.6, 19}));
  for (const Grid& grid : {Grid(Domain{{16, 16}}), Grid(Domain{{16, 16, 16}})}) {
    EXPECT_EQ(placement_warning(plate, true, grid), "");
    EXPECT_THAT(placement_warning(plate, false, grid), testing::HasSubstr("so thin"));
  }
  EXPECT_THAT(placement_warning(needle, true, Grid(Domain{{16, 16, 16}})),
              testing::HasSubstr("holds no node"));
}

using StlFile = MeshShape;

TEST_F(StlFile, MayBeSpeltAsExportersDo) {
  const std::string plain = text_stl(brick);
  const auto with = [&](const char* pattern, const char* replacement) {
    return std::regex_replace(plain, std::regex(pattern), replacement);
  };
  std::string upper = plain;
  for (char& letter : upper) letter = static_cast<char>(std::toupper(letter));
  const std::string in_two =
      text_stl({brick.begin(), brick.begin() + 5}) + text_stl({brick.begin() + 5, brick.end()});
  for (const std::string& text :
       {upper, in_two, std::string(plain).insert(6, 80, '\0'), "\xef\xbb\xbf" + plain,
        binary_stl(brick) + "\n", with("\n", "\r\n"), with("\n", "\r"), with("\n", " "),
        with(" ", "\t "), with(" a part", ""), with("a part", "facet 1"),
        with("normal 0 0 0", "normal nan -1.#IND 0"), with(" 10", " +1.0D+01")})
    EXPECT_LT(largest_gap(read(text).distance, exact_brick), 1e-13) << text;
}

TEST_F(StlFile, IsRefusedWithTheCauseIfDamaged) {
  const std::string text = text_stl(brick);
  const std::string binary = binary_stl(brick, "solid");
  const auto refusal = [&](const std::string& bytes, const std::string& part) {
    return fails_with([&] { read(bytes); }, {"part.stl", part});
  };
  EXPECT_TRUE(refusal("", "empty"));
  EXPECT_TRUE(refusal("solid\nendsolid\n", "no volume"));
  EXPECT_TRUE(refusal(text_stl(joined({brick, flipped(brick)})), "no volume"));
  EXPECT_TRUE(refusal(text.substr(0, text.find("endsolid")), "cut short at line 86"));
  EXPECT_TRUE(refusal(std::string(text).replace(text.find(" 9"), 2, " 9,5"), "comma"));
  EXPECT_TRUE(refusal(std::string(text).replace(text.find(" 9"), 2, " nan"), "\"nan\" in line 6"));
  EXPECT_TRUE(refusal("v 0 0 0\n", "export it as STL"));
  EXPECT_TRUE(refusal(binary.substr(0, 600), "12 triangles"));
  EXPECT_TRUE(refusal(std::string(binary).replace(80, 4, 4, '\xff'), "4294967295 triangles"));
  EXPECT_TRUE(refusal(std::string(binary).replace(146, 4, 4, '\xff'), "nan in triangle 2"));
  EXPECT_TRUE(fails_with([&] { read_mesh(folder); }, {"not a plain file"}));

  write_bytes(folder / "huge.stl", std::string(binary).replace(80, 4, {0, 0, 0, 1}));
  std::filesystem::resize_file(folder / "huge.stl", 84 + 50 * (1 << 24));
  EXPECT_TRUE(fails_with([&] { read_mesh(folder / "huge.stl"); }, {"more than 5000000"}));
}

TEST_F(StlFile, IsRefusedOrUsableAfterRandomDamage) {
  const Triangles hollow = joined({brick, flipped(box_mesh({2, 2, 3}, {8, 8, 7}))});
  const std::array<std::string, 2> originals{text_stl(hollow), binary_stl(hollow)};
  std::mt19937 random(17);
  int refused = 0;
  constexpr int trials = 600;
  for (int trial = 0; trial < trials; ++trial) {
    std::string bytes = originals[trial % 2];
    const std::size_t place = random() % bytes.size();
    if (trial % 3 == 0) bytes[place] = static_cast<char>(random());
    if (trial % 3 == 1) bytes.erase(place, random() % 60);
    if (trial % 3 == 2) bytes.insert(place, bytes.substr(random() % bytes.size(), random() % 60));
    try {
      // Damage to a coordinate opens the mesh, so what is accepted must be the same shape.
      const Shape shape = read(bytes);
      require_no_hole(shape, "a solid", Grid(Domain{{16, 16, 16}}));
      EXPECT_NEAR(shape.distance({5, 5, 5}), 2, 1e-3) << trial;
      EXPECT_NEAR(shape.distance({1, 5, 5}), -1, 1e-3) << trial;
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, trials / 2);
  EXPECT_LT(refused, trials);
}

class MeshFlow : public WithMeshFile {
 protected:
  /// Returns the largest difference of the velocities, as a share of the largest velocity.
  static double flow_gap(const std::vector<Index>& size, const Shape& mesh, const Shape& exact) {
    Problem problem = one_phase(size);
    problem.force.body = {1e-5, 0, 0};
    problem.solids = {{mesh}};
    const Fields found = fields_after(problem, 200);
    problem.solids = {{exact}};
    const Fields expected = fields_after(problem, 200);
    double gap = 0;
    double fastest = 0;
    for (std::size_t n = 0; n < found.velocity.size(); ++n) {
      gap = std::max(gap, norm(difference(found.velocity[n], expected.velocity[n])));
      fastest = std::max(fastest, norm(expected.velocity[n]));
    }
    return gap / fastest;
  }
};

TEST_F(MeshFlow, AroundASphereIsThatOfTheExactShape) {
  const Vector center{1.3, 7.1, 14.2};
  const Shape mesh = read(binary_stl(sphere_mesh(center, 5.2, 96)));
  EXPECT_LT(flow_gap({16, 16, 16}, mesh, ball(center, 5.2)), 1e-3);
  EXPECT_GT(flow_gap({16, 16, 16}, mesh, ball(center, 5.25)), 1e-2);
}

TEST_F(MeshFlow, ThroughAPipeIsThatOfTheExactShape) {
  const Triangles bore = turned({{0, 0}, {0, 6.3}, {4, 6.3}, {4, 0}}, 256);
  const Shape pipe = outside_of(read(bore, {1, {0, 7.4, 7.6}}));
  EXPECT_LT(flow_gap({4, 16, 16}, pipe, outside_of(cylinder({0, 7.4, 7.6}, {1, 0, 0}, 6.3))), 1e-3);
  // In two dimensions the plane z = 0 cuts a channel from it.
  const Shape channel = outside_of(read(bore, {1, {0, 7.4, 0}}));
  EXPECT_LT(flow_gap({4, 16}, channel, outside_of(box({-99, 1.1, 0}, {99, 13.7, 0}))), 1e-6);
}

TEST_F(MeshFlow, StartsADropWithTheProfileOfTheExactShape) {
  Problem problem = two_phase({24, 24, 24});
  problem.initial.regions = {{Phase::liquid, ball({3, 12, 12}, 8)}};
  const Fields expected = Simulation(problem).fields();
  problem.initial.regions[0].shape = read(binary_stl(sphere_mesh({3, 12, 12}, 8, 96)));
  EXPECT_LT(largest_difference(Simulation(problem).fields(), expected), 1e-2);
}

}  // namespace
}  // namespace meniscus::test
