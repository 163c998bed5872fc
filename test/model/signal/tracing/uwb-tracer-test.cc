// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-building.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

using Phasor = std::complex<double>;

std::shared_ptr<const RaySource>
Build(const ChannelConfig& config, const std::vector<Wall>& walls, const Band& band = PULSE_BAND)
{
    return MakeRaySource(config, {}, walls, band, 1);
}

Phasor
Fly(double lengthM, double ghz)
{
    const double wavelengthM = LIGHT_M_PER_NS / ghz;
    return std::polar(wavelengthM / (4 * M_PI * lengthM), -2 * M_PI * lengthM / wavelengthM);
}

/** From Table 3 of ITU-R P.2040-3. */
Phasor
GetConcrete(double ghz)
{
    return {5.24, -17.98 * 0.0462 * std::pow(ghz, 0.7822) / ghz};
}

/** \return a layer's reflection and transmission of a TE wave, by its characteristic matrix */
std::pair<Phasor, Phasor>
SolveLayer(double thicknessM, double cosine, double ghz)
{
    const Phasor within = std::sqrt(GetConcrete(ghz) - 1.0 + cosine * cosine);
    const Phasor phase = 2 * M_PI * ghz * thicknessM / LIGHT_M_PER_NS * within;
    const Phasor electric = std::cos(phase) + Phasor(0, 1) * std::sin(phase) * cosine / within;
    const Phasor magnetic = Phasor(0, 1) * within * std::sin(phase) + std::cos(phase) * cosine;
    return {(cosine * electric - magnetic) / (cosine * electric + magnetic),
            2 * cosine / (cosine * electric + magnetic)};
}

/** Equation 31 of ITU-R P.526. */
double
GetKnifeEdgeDb(double nu)
{
    return nu > -0.78 ? 6.9 + 2 * ToDb(std::hypot(nu - 0.1, 1) + nu - 0.1) : 0;
}

/** \return walls of all kinds within 12 m by 8 m, of which some meet */
std::vector<Wall>
DrawFloor(Rng& rng, int count)
{
    constexpr std::array MATERIALS{"concrete", "brick", "plasterboard", "wood", "glass", "metal"};
    std::vector<Wall> walls = MakeRoom({{0, 0}, {12, 0}, {12, 8}, {0, 8}}, "concrete");
    for (int i = 0; i < count; ++i)
    {
        const bool joined = i > 0 && rng.Below(2) == 0;
        const double x = joined ? walls.back().toX : 12 * rng.Uniform();
        const double y = joined ? walls.back().toY : 8 * rng.Uniform();
        walls.push_back(
            MakeWall({x, y, x + 6 * rng.Uniform() - 3, y + 6 * rng.Uniform() - 3},
                     MATERIALS.at(rng.Below(MATERIALS.size())),
                     {},
                     rng.Below(3) == 0 ? std::optional(0.5 + 2 * rng.Uniform()) : std::nullopt));
    }
    return walls;
}

Point
DrawIndoors(Rng& rng)
{
    return {0.1 + 11.8 * rng.Uniform(), 0.1 + 7.8 * rng.Uniform(), 0.3 + 2.2 * rng.Uniform()};
}

/** \return the gain and the course of the first of some rays; nothing if there are none */
std::string
Tell(const std::vector<TracedRay>& rays)
{
    return rays.empty() ? "" : testing::PrintToString(std::pair(rays[0].gain, rays[0].turns));
}

TEST(TracerTest, FreeSpaceIsFriis)
{
    ChannelConfig config = MakeSpecular(0);
    config.diffuse = true;
    for (const Band& band : {PULSE_BAND, Band{6e9, 8.5e9}})
    {
        for (const Point& b : {Point{0.3, 0, 1}, {3, 4, 13}, {0, 0, 2}, {900, 0, 1}})
        {
            const double lengthM = std::sqrt(GetSquareM({0, 0, 1}, b));
            const auto rays = Build(config, {}, band)->Trace({0, 0, 1}, b);
            ASSERT_EQ(rays.size(), 1U);
            EXPECT_NEAR(rays[0].delayNs, lengthM / LIGHT_M_PER_NS, 1e-9);
            EXPECT_NEAR(SumRaysDb(rays, band),
                        AverageDb([&](double ghz) { return Fly(lengthM, ghz); }, band),
                        1e-3);
        }
    }
}

TEST(TracerTest, TheGroundMakesTwoRays)
{
    ChannelConfig config = MakeSpecular(100);
    config.ceilingMaterial = "none";
    const auto source = Build(config, {});
    for (const double z : {0.2, 1.0, 2.5})
    {
        for (int step = 0; step < 30; ++step)
        {
            const double x = std::pow(1.25, step);
            const double bouncedM = std::hypot(x, z + 1);
            const double cosine = (z + 1) / bouncedM;
            const auto twoRays = [&](double ghz) {
                const Phasor root = std::sqrt(GetConcrete(ghz) - 1.0 + cosine * cosine);
                const Phasor upright =
                    (GetConcrete(ghz) * cosine - root) / (GetConcrete(ghz) * cosine + root);
                return Fly(std::hypot(x, z - 1), ghz) + upright * Fly(bouncedM, ghz);
            };
            // A link budget weights the band as the pulse does.
            const double pulsedDb = AverageDb([&](double ghz) {
                return twoRays(ghz) * ghz / (1e-9 * PULSE_BAND.GetCentreHz()) *
                       std::sqrt(PULSE_BAND.GetWidthHz() *
                                 Pulse::Get(PulseShape::BAND_LIMITED).GetDensity(1e9 * ghz));
            });
            EXPECT_NEAR(SumRaysDb(source->Trace({0, 0, 1}, {x, 0, z})), AverageDb(twoRays), 0.25)
                << x << ' ' << z;
            EXPECT_NEAR(GetPathGainDb(*source, {0, 0, 1}, {x, 0, z}), pulsedDb, 0.4)
                << x << ' ' << z;
        }
    }
}

TEST(TracerTest, ASlabActsAtTheTrueAngleAcrossTheBand)
{
    for (const double thicknessM : {0.01, 0.05, 0.3})
    {
        const auto source =
            Build(MakeSpecular(0, 1), {MakeWall({0, -500, 0, 500}, "concrete", thicknessM)});
        for (const double y : {0.001, 3.0, 8.0, 25.0})
        {
            const double lengthM = std::hypot(5, y);
            const auto through = source->Trace({-2, 0, 1}, {3, y, 1});
            const auto back = source->Trace({-2, 0, 1}, {-3, y, 1});
            ASSERT_EQ(through.size(), 1U);
            ASSERT_EQ(back.size(), 2U);
            EXPECT_NEAR(SumRaysDb(through),
                        AverageDb([&](double ghz) {
                            return Fly(lengthM, ghz) *
                                   SolveLayer(thicknessM, 5 / lengthM, ghz).second;
                        }),
                        0.1);
            EXPECT_NEAR(SumRaysDb({back[1]}),
                        AverageDb([&](double ghz) {
                            return Fly(lengthM, ghz) *
                                   SolveLayer(thicknessM, 5 / lengthM, ghz).first;
                        }),
                        0.1);
            const double slowerM =
                thicknessM * (std::sqrt(4.24 + 25 / (lengthM * lengthM)) - 5 / lengthM);
            EXPECT_NEAR(source->GetPath({-2, 0, 1}, {3, y, 1}).wallDelayNs,
                        slowerM / LIGHT_M_PER_NS,
                        0.03);
        }
    }
}

TEST(TracerTest, AMetalBoxHasTheRaysOfItsImages)
{
    constexpr int ORDER = 5;
    const std::array sidesM{7.0, 4.0, 3.0};
    ChannelConfig config = MakeSpecular(sidesM[2], ORDER, false);
    config.floorMaterial = config.ceilingMaterial = "metal";
    const Point a{1.13, 0.71, 1.2};
    const Point b{5.37, 2.93, 1.9};
    std::vector<TracedRay> images;
    for (int cell = 0; cell < std::pow(2 * ORDER + 1, 3); ++cell)
    {
        Point image{};
        std::array<int, 3> counts{};
        for (int axis = 0, rest = cell; axis < 3; ++axis, rest /= 2 * ORDER + 1)
        {
            const int n = rest % (2 * ORDER + 1) - ORDER;
            image.at(axis) =
                n * sidesM.at(axis) + (n % 2 == 0 ? b.at(axis) : sidesM.at(axis) - b.at(axis));
            counts.at(axis) = std::abs(n);
        }
        if (const double lengthM = std::sqrt(GetSquareM(a, image));
            counts[0] + counts[1] + counts[2] <= ORDER)
        {
            // Upright walls turn an upright field over, and level ones do not.
            images.push_back({lengthM / LIGHT_M_PER_NS,
                              std::pow(-1, counts[0] + counts[1]) *
                                  std::abs(Fly(lengthM, 1e-9 * PULSE_BAND.GetCentreHz())),
                              {},
                              {}});
        }
    }
    auto rays = Build(config, MakeRoom({{0, 0}, {7, 0}, {7, 4}, {0, 4}}, "metal"))->Trace(a, b);
    ASSERT_EQ(rays.size(), images.size());
    for (auto* list : {&rays, &images})
    {
        std::sort(list->begin(), list->end(), [](const auto& x, const auto& y) {
            return x.delayNs < y.delayNs;
        });
    }
    for (size_t i = 0; i < rays.size(); ++i)
    {
        EXPECT_NEAR(rays[i].delayNs, images[i].delayNs, 2e-3);
        EXPECT_NEAR(rays[i].gain / images[i].gain, 1, 0.02);
    }
}

TEST(TracerTest, MetalWallsGuideFarMoreReflectionsThanOthersGet)
{
    Rng rng(6);
    std::vector<Wall> walls = MakeRoom({{0, 0}, {12, 0}, {12, 8}, {0, 8}}, "metal");
    walls.insert(walls.end(), {MakeWall({2, 4, 9, 5}, "metal"), MakeWall({6, 2, 5, 6.5}, "metal")});
    const auto guided = Build(MakeSpecular(0, {}, false), walls);
    const auto imaged = Build(MakeSpecular(0, 5, false), walls);
    size_t most = 0;
    for (int link = 0; link < 20; ++link)
    {
        const Point a = DrawIndoors(rng);
        const Point b = DrawIndoors(rng);
        const auto sum = [&](const RaySource& source) {
            double energy = 0;
            for (const TracedRay& ray : source.Trace(a, b))
            {
                most = std::max(most, ray.turns.size());
                energy += ray.turns.size() <= 5 ? ray.gain * ray.gain : 0;
            }
            return energy;
        };
        EXPECT_NEAR(sum(*guided), sum(*imaged), 1e-3 * sum(*imaged));
    }
    EXPECT_EQ(most, 8U);
}

TEST(TracerTest, RaysFindTheirWayRoundTwoPartitions)
{
    std::vector<Wall> walls = MakeRoom({{0, 0}, {10, 0}, {10, 8}, {0, 8}}, "concrete");
    walls.insert(walls.end(), {MakeWall({3, 0, 3, 6}, "metal"), MakeWall({7, 2, 7, 8}, "metal")});
    const auto getDb = [&](std::optional<int> reflections) {
        return GetPathGainDb(*Build(MakeSpecular(3, reflections), walls), {1.5, 1, 1}, {8.5, 7, 1});
    };
    EXPECT_LT(getDb(2), -250);
    EXPECT_NEAR(getDb({}), getDb(6), 6);
}

TEST(TracerTest, WallsOnOneSpotAreOneAtEachHeight)
{
    const auto getDb = [](const std::vector<Wall>& walls, const Point& b) {
        return GetPathGainDb(*Build(MakeSpecular(0), walls), {-2, 0, b[2]}, b);
    };
    const Wall concrete = MakeWall({0, -20, 0, 20}, "concrete");
    const Wall cabinet = MakeWall({0, -9, 0, 9}, "metal", {}, 4);
    for (const Point& b : {Point{-1, 2, 1}, {2, 1, 1}})
    {
        EXPECT_EQ(getDb({concrete,
                         MakeWall({0, -3, 0, 3}, "concrete", {}, 2.1),
                         MakeWall({0, 0, 0, 1}, "wood", {}, 2)},
                        b),
                  getDb({concrete}, b));
    }
    EXPECT_NEAR(getDb({concrete, cabinet}, {-1, 2, 1}), getDb({cabinet}, {-1, 2, 1}), 0.01);
    EXPECT_NEAR(getDb({concrete, cabinet}, {-1, 2, 7}), getDb({concrete}, {-1, 2, 7}), 0.01);
    EXPECT_LT(getDb({concrete, cabinet}, {2, 1, 1}), getDb({concrete}, {2, 1, 1}) - 25);
}

TEST(TracerTest, AnEdgeIsAKnifeEdgeAndHasNoCliff)
{
    for (const bool top : {false, true})
    {
        const auto source = Build(MakeSpecular(0),
                                  {top ? MakeWall({0, -100, 0, 100}, "metal", {}, 5)
                                       : MakeWall({0, -100, 0, 0}, "metal")});
        for (const auto& [beforeM, behindM] : {std::pair{4.0, 3.0}, {1.0, 1.5}, {20.0, 2.0}})
        {
            double lastDb = NAN;
            for (int cm = -120; cm <= 120; ++cm)
            {
                const double clearM = 0.01 * cm;
                const Point a{-beforeM, 0, 5};
                const Point b{behindM, top ? 0 : clearM, top ? 5 + clearM : 5};
                const double straightM = std::sqrt(GetSquareM(a, b));
                const double nu = std::sqrt(
                    4 * (beforeM + std::hypot(behindM, clearM) - straightM) * 4.1 / LIGHT_M_PER_NS);
                const double gainDb = SumRaysDb(source->Trace(a, b));
                const double lossDb =
                    -gainDb - GetFreeSpaceLossDb(straightM, PULSE_BAND.GetCentreHz());
                EXPECT_NEAR(lossDb, GetKnifeEdgeDb(cm < 0 ? nu : -nu), cm < 0 ? 1 : 1.6)
                    << top << ' ' << beforeM << ' ' << cm;
                EXPECT_FALSE(std::abs(gainDb - std::exchange(lastDb, gainDb)) > 0.5) << cm;
            }
        }
    }
}

TEST(TracerTest, WithoutDiffractionAShadowIsSharp)
{
    const auto source = Build(MakeSpecular(0, 2, false), {MakeWall({0, -100, 0, 0}, "metal")});
    EXPECT_NEAR(source->GetPath({-4, 0, 1}, {3, 0.001, 1}).obstruction.lossDb, 0, 1e-3);
    EXPECT_TRUE(source->Trace({-4, 0, 1}, {3, -0.001, 1}).empty());
}

TEST(TracerTest, TheCeilingLeadsOverALowWallAndNotOverAFullOne)
{
    const auto getDb = [](double heightM) {
        return GetPathGainDb(
            *Build(MakeSpecular(4), {MakeWall({0, -500, 0, 500}, "metal", {}, heightM)}),
            {-2, 0, 1},
            {2, 0, 1});
    };
    EXPECT_NEAR(getDb(0.05),
                GetPathGainDb(*Build(MakeSpecular(4), {}), {-2, 0, 1}, {2, 0, 1}),
                0.5);
    EXPECT_NEAR(getDb(3),
                -GetFreeSpaceLossDb(std::hypot(4, 6), PULSE_BAND.GetCentreHz()) - 9.6,
                1); // concrete at 34 degrees
    EXPECT_LT(getDb(3.99), getDb(3) - 15);
    EXPECT_LT(getDb(4), -250);
}

TEST(TracerTest, NothingLeaksOutOfAClosedMetalRoom)
{
    Rng rng(1);
    for (int room = 0; room < 60; ++room)
    {
        // A jagged room round (6, 4), whose ends were each rounded to a millimetre on their own.
        std::vector<std::array<double, 2>> corners(3 + rng.Below(room % 4 == 0 ? 40 : 9));
        for (size_t i = 0; i < corners.size(); ++i)
        {
            const Phasor corner =
                std::polar(1 + 2.5 * rng.Uniform(),
                           2 * M_PI * (static_cast<double>(i) + 0.4 * rng.Uniform()) /
                               static_cast<double>(corners.size()));
            corners[i] = {6 + corner.real(), 4 + corner.imag()};
        }
        const std::vector<Wall> exact = MakeRoom(corners, "metal");
        std::vector<Wall> walls = DrawFloor(rng, 3);
        for (Wall wall : exact)
        {
            const double over = room % 3 == 0 ? 0.1 : 0; // or that cross
            wall.toX += over * (wall.toX - wall.fromX) + 1e-3 * (rng.Uniform() - 0.5);
            wall.toY += over * (wall.toY - wall.fromY) + 1e-3 * (rng.Uniform() - 0.5);
            walls.push_back(wall);
        }
        ChannelConfig config = MakeSpecular(room % 2 == 0 ? 3 : 0,
                                            room % 5 == 0 ? std::optional(3) : std::nullopt,
                                            room % 7 > 0);
        config.diffuse = true;
        const auto source = Build(config, walls);
        for (int pairs = 0; pairs < 40;)
        {
            const Point a = DrawIndoors(rng);
            const Point b = DrawIndoors(rng);
            if (FindObstruction(exact, a, {6, 4, 0}).walls == 0 &&
                FindObstruction(exact, b, {6, 4, 0}).walls == 1 && !FindWallUnder(walls, a) &&
                !FindWallUnder(walls, b))
            {
                ++pairs;
                EXPECT_EQ(Tell(source->Trace(a, b)), "") << room;
            }
        }
    }
}

TEST(TracerTest, NothingLeaksThroughAJoint)
{
    std::vector<Wall> walls = MakeRoom({{0, 0}, {4, 0}, {8, 0}, {8, 4}, {0, 4}}, "metal");
    walls.push_back(MakeWall({4, 0.0005, 4, 3.9995}, "metal"));
    for (const bool diffraction : {false, true})
    {
        const auto source = Build(MakeSpecular(3, 2, diffraction), walls);
        for (const Point& b : {Point{-1, -1, 1}, {6, 2, 1}, {6, -2, 1}, {6, 6, 1}, {4.01, 0.01, 1}})
        {
            EXPECT_EQ(Tell(source->Trace({2, 2, 1}, b)), "") << b[0] << ' ' << b[1];
        }
    }
}

TEST(TracerTest, RaysDoNotDependOnWhatWasTracedBefore)
{
    std::vector<Wall> walls = MakeRoom({{0, 0}, {20, 0}, {20, 12}, {0, 12}}, "brick");
    for (const double y : {3, 6, 9})
    {
        walls.push_back(MakeWall({3, y, 16, y}, "metal"));
    }
    const auto makeSource = [&] {
        return MakeRaySource(MakeSpecular(4), {}, walls, PULSE_BAND, 1);
    };
    const auto list = [](const std::vector<TracedRay>& rays) {
        std::vector<std::pair<double, double>> listed;
        listed.reserve(rays.size());
        for (const TracedRay& ray : rays)
        {
            listed.emplace_back(ray.delayNs, ray.gain);
        }
        return listed;
    };
    const auto seasoned = makeSource();
    const Point standing{12, 4.5, 1};
    Rng rng(4);
    size_t guided = 0;
    for (int step = 0; step < 60; ++step)
    {
        const Point moving{20 * rng.Uniform(), 12 * rng.Uniform(), 1};
        const std::vector<TracedRay> rays = seasoned->Trace(moving, standing);
        EXPECT_EQ(list(rays), list(makeSource()->Trace(standing, moving))) << step;
        guided += std::count_if(rays.begin(), rays.end(), [](const TracedRay& ray) {
            return ray.turns.size() > 4;
        });
    }
    EXPECT_GT(guided, 60);
}

TEST(TracerTest, IsReciprocalAndContinuous)
{
    Rng rng(2);
    for (int floor = 0; floor < 24; ++floor)
    {
        std::vector<Wall> walls = DrawFloor(rng, floor % 8 == 0 ? 36 : 6);
        for (size_t i = 0; floor % 3 == 0 && i < 7; ++i)
        {
            walls[i] = MakeWall({walls[i].fromX, walls[i].fromY, walls[i].toX, walls[i].toY},
                                "metal",
                                {},
                                walls[i].heightM);
        }
        const auto source = Build(MakeSpecular(floor % 2 == 0 ? 3 : 0), walls);
        const Point a = DrawIndoors(rng);
        const Point start = DrawIndoors(rng);
        const Point end{start[0] + 0.4 * (a[0] - start[0]), start[1] + rng.Uniform() - 0.5, 1.5};
        // Halving a walk towards its greatest change leaves a jump, if there is one, whole.
        const auto locate = [&](double share) {
            return AddScaled(start, share, AddScaled(end, -1, start));
        };
        const auto getEnergy = [&](double share) {
            double energy = 1e-12;
            for (const TracedRay& ray : source->Trace(a, locate(share)))
            {
                energy += ray.gain * ray.gain * std::log(ray.delayNs + 3);
            }
            return ToDb(energy);
        };
        constexpr int STEPS = 20;
        for (int step = 0; step < STEPS; ++step)
        {
            std::array shares{static_cast<double>(step) / STEPS, (step + 1.0) / STEPS};
            if (FindObstruction(walls, locate(shares[0] - 0.01), locate(shares[1] + 0.01)).walls >
                0)
            {
                continue;
            }
            EXPECT_EQ(GetPathGainDb(*source, a, locate(shares[0])),
                      GetPathGainDb(*source, locate(shares[0]), a));
            std::array energies{getEnergy(shares[0]), getEnergy(shares[1])};
            for (int halving = 0; halving < 12; ++halving)
            {
                const double share = (shares[0] + shares[1]) / 2;
                const double energy = getEnergy(share);
                const size_t dropped =
                    std::abs(energy - energies[0]) > std::abs(energy - energies[1]) ? 1 : 0;
                shares.at(dropped) = share;
                energies.at(dropped) = energy;
            }
            EXPECT_NEAR(energies[0], energies[1], 0.1) << floor << ' ' << step;
        }
    }
}

TEST(TracerTest, RaysGoWhereTheirDelaysAndDirectionsSay)
{
    Rng rng(3);
    std::vector<Wall> walls = MakeRoom({{0, 0}, {12, 0}, {12, 8}, {0, 8}}, "metal");
    walls.insert(walls.end(),
                 {MakeWall({4, 2, 5, 6}, "metal"), MakeWall({8, 0, 8, 5}, "metal", {}, 1.7)});
    const auto source = Build(MakeSpecular(3), walls);
    std::map<TracedRay::Kind, int> kinds;
    for (int link = 0; link < 50; ++link)
    {
        const Point a = DrawIndoors(rng);
        const Point b = DrawIndoors(rng);
        for (const TracedRay& ray : source->Trace(a, b))
        {
            std::vector<Point> course{a};
            course.insert(course.end(), ray.turns.begin(), ray.turns.end());
            course.push_back(b);
            double lengthM = 0;
            for (size_t i = 1; i < course.size(); ++i)
            {
                lengthM += std::sqrt(GetSquareM(course[i - 1], course[i]));
            }
            ++kinds[ray.kind];
            // In a penumbra, the way by the edge is up to a wavelength longer.
            EXPECT_NEAR(ray.delayNs, lengthM / LIGHT_M_PER_NS, 0.3)
                << testing::PrintToString(course);
            EXPECT_LT(GetSquareM(AddScaled(a, std::sqrt(GetSquareM(a, course[1])), ray.departure),
                                 course[1]),
                      1e-12);
            EXPECT_LT(
                GetSquareM(AddScaled(b, std::sqrt(GetSquareM(b, course.rbegin()[1])), ray.arrival),
                           course.rbegin()[1]),
                1e-12);
        }
    }
    EXPECT_EQ(kinds.size(), 3U);
}

TEST(TracerTest, NeitherTheDrawingNorItsPlaceMatters)
{
    Rng rng(4);
    for (int floor = 0; floor < 10; ++floor)
    {
        const std::vector<Wall> walls = DrawFloor(rng, 6);
        const Phasor turn = std::polar(1.0, 6 * rng.Uniform());
        const auto move = [&](double x, double y, double z = 0) {
            const Phasor moved = Phasor(x, y) * turn + Phasor(5e5, 5.7e6); // as on a national grid
            return Point{moved.real(), moved.imag(), z};
        };
        // In pieces that overlap, backwards, and with a weaker wall on top.
        std::vector<Wall> pieces;
        for (const Wall& wall : walls)
        {
            const Point from = move(wall.fromX, wall.fromY);
            const Point way = AddScaled(move(wall.toX, wall.toY), -1, from);
            for (const auto& [start, end] :
                 {std::pair{0.3, 0.0}, {0.3, 0.7}, {1.0, 0.5}, {0.2, 0.8}})
            {
                const Point a = AddScaled(from, start, way);
                const Point b = AddScaled(from, end, way);
                pieces.insert(pieces.begin(),
                              start == 0.2
                                  ? MakeWall({a[0], a[1], b[0], b[1]}, "wood", 0.001, wall.heightM)
                                  : MakeWall({a[0], a[1], b[0], b[1]},
                                             wall.material.data(),
                                             {},
                                             wall.heightM));
            }
        }
        const auto whole = Build(MakeSpecular(3), walls);
        const auto cut = Build(MakeSpecular(3), pieces);
        for (int link = 0; link < 20; ++link)
        {
            const Point a = DrawIndoors(rng);
            const Point b = DrawIndoors(rng);
            EXPECT_NEAR(GetPathGainDb(*whole, a, b),
                        GetPathGainDb(*cut, move(a[0], a[1], a[2]), move(b[0], b[1], b[2])),
                        0.05);
        }
    }
}

TEST(TracerTest, ALinkThroughVeryManyWallsHasItsDirectRayAlone)
{
    std::vector<Wall> walls(300, {0, -5, 0, 5, 0.1});
    for (size_t i = 0; i < walls.size(); ++i)
    {
        walls[i].fromX = walls[i].toX = static_cast<double>(i);
    }
    const auto rays = Build(MakeSpecular(0), walls)->Trace({-1, 0, 1}, {300, 0, 1});
    ASSERT_EQ(rays.size(), 1U);
    EXPECT_NEAR(SumRaysDb(rays), -30 - GetFreeSpaceLossDb(301, PULSE_BAND.GetCentreHz()), 0.01);
}

TEST(TracerTest, FarWallsChangeLittle)
{
    Rng rng(5);
    const std::vector<Wall> walls = DrawFloor(rng, 6);
    std::vector<Wall> town = walls;
    for (int house = 1; house < 100; ++house)
    {
        const auto [row, column] = std::div(house, 10);
        for (Wall wall : DrawFloor(rng, 6))
        {
            wall.fromX += 16 * column;
            wall.toX += 16 * column;
            wall.fromY += 12 * row;
            wall.toY += 12 * row;
            town.push_back(wall);
        }
    }
    const auto alone = Build(MakeSpecular(3), walls);
    const auto among = Build(MakeSpecular(3), town);
    for (int link = 0; link < 100; ++link)
    {
        const Point a = DrawIndoors(rng);
        const Point b = DrawIndoors(rng);
        EXPECT_NEAR(GetPathGainDb(*alone, a, b), GetPathGainDb(*among, a, b), 0.5);
    }
}

} // namespace

} // namespace ns3::uwb
