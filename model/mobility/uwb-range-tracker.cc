// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-range-tracker.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t PARTICLES = 800;
constexpr double MAX_RISE_M = 5; //!< between the observer's height and the node's

/** \return the unit vector from one point to another, in the plan */
Point
GetBearing(const Point& from, const Point& to)
{
    const double distanceM = GetFloorDistanceM(from, to);
    return distanceM > 0 ? Point{(to[0] - from[0]) / distanceM, (to[1] - from[1]) / distanceM, 0}
                         : Point{1, 0, 0};
}

Point
Swivel(const Point& vector, double angle)
{
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    return {cosine * vector[0] - sine * vector[1],
            sine * vector[0] + cosine * vector[1],
            vector[2]};
}

} // namespace

void
RangeTracker::Add(const RangeMeasurement& range, double errorM)
{
    constexpr double FORGOTTEN_S = 10;
    constexpr double MAX_STEP_S = 0.25;
    constexpr double MODEL_ERROR_M = 0.05;
    constexpr double MISS_M = 1.5;
    constexpr int MAX_MISSES = 3;
    // An error lasts while the two hardly move, so each range tells less than a fresh one would.
    constexpr double CORRELATED = 1.5;
    const double variance = CORRELATED * errorM * errorM + MODEL_ERROR_M * MODEL_ERROR_M;
    const double gapS = range.timeS - m_lastS;
    m_lastS = range.timeS;
    if (gapS > FORGOTTEN_S || m_misses == MAX_MISSES)
    {
        Scatter(range, variance);
        Summarise();
        return;
    }
    const auto steps = static_cast<int>(std::ceil(gapS / MAX_STEP_S));
    for (Particle& particle : m_particles)
    {
        for (int step = 0; step < steps; ++step)
        {
            Advance(particle, range.position, gapS / steps);
        }
    }
    m_misses = Weigh(range, variance) > MISS_M + 3 * errorM ? m_misses + 1 : 0;
    Summarise();
    Resample(range.position);
}

RangeTracker::Estimate
RangeTracker::Predict(double timeS) const
{
    constexpr double STRAIGHT_S = 3; // for so long a node is taken to go on
    return {
        AddScaled(m_estimate.position, std::min(timeS - m_lastS, STRAIGHT_S), m_estimate.velocity),
        m_estimate.velocity,
        m_estimate.spreadM};
}

void
RangeTracker::Scatter(const RangeMeasurement& range, double variance)
{
    m_misses = 0;
    m_particles.clear();
    const double rangeM = std::max(range.rangeM, 0.0);
    for (size_t i = 0; i < PARTICLES; ++i)
    {
        const Point out = Swivel({1, 0, 0}, 2 * M_PI * static_cast<double>(i) / PARTICLES);
        const double riseM = m_rng.Below(2) * m_rng.Uniform() * std::min(rangeM, MAX_RISE_M);
        Particle particle{
            AddScaled(range.position, std::sqrt(rangeM * rangeM - riseM * riseM), out),
            {},
            {variance, 0, 0},
            0,
            1.0 / PARTICLES};
        particle.position[2] = riseM;
        if (i % 3 != 0)
        {
            SetOff(particle, {-out[1], out[0], 0});
        }
        m_particles.push_back(particle);
    }
}

void
RangeTracker::SetOff(Particle& particle, const Point& across)
{
    // From a stroll to a forklift, and from straight on to winding.
    const double speedMps = 0.5 * std::exp(2 * m_rng.Uniform());
    particle.velocity = AddScaled({}, speedMps * m_rng.Normal(), across);
    particle.covariance[1] = 0;
    particle.covariance[2] = speedMps * speedMps;
    particle.agility = 0.01 * std::exp(4 * m_rng.Uniform());
}

void
RangeTracker::Advance(Particle& particle, const Point& observer, double stepS)
{
    constexpr double STARTS_PER_S = 0.05; // and stops
    constexpr double TURNS_PER_S = 0.1;
    constexpr double TURN_VARIANCE = 0.1; // of the velocity after one
    constexpr double DRIFT = 0.002;       // the variance that a position gains in a second
    const Point out = GetBearing(observer, particle.position);
    const Point across{-out[1], out[0], 0};
    auto& [ofDistance, ofBoth, ofRate] = particle.covariance;
    const double chance = m_rng.Uniform() / stepS;
    if (chance < STARTS_PER_S)
    {
        SetOff(particle, across);
    }
    else if (particle.agility > 0 && chance < 2 * STARTS_PER_S)
    {
        particle.velocity = {};
        particle.agility = ofBoth = ofRate = 0;
    }
    else if (particle.agility > 0 && chance < 2 * STARTS_PER_S + TURNS_PER_S)
    {
        particle.velocity = Swivel(particle.velocity, M_PI * (2 * m_rng.Uniform() - 1));
        ofBoth = 0;
        ofRate += TURN_VARIANCE;
    }
    if (particle.agility > 0)
    {
        particle.velocity = AddScaled(particle.velocity,
                                      std::sqrt(particle.agility * stepS) * m_rng.Normal(),
                                      across);
        particle.position = AddScaled(particle.position, stepS, particle.velocity);
    }
    ofRate += particle.agility * stepS;
    ofDistance += stepS * (2 * ofBoth + stepS * ofRate + DRIFT);
    ofBoth += stepS * ofRate;
}

double
RangeTracker::Weigh(const RangeMeasurement& range, double variance)
{
    // Behind walls the first path is now and then another, and longer.
    constexpr double OUTLIERS = 0.02;
    constexpr double OUTLIER_VARIANCE = 1;
    double leastMissM = HUGE_VAL;
    double sum = 0;
    for (Particle& particle : m_particles)
    {
        auto& [ofDistance, ofBoth, ofRate] = particle.covariance;
        const double distanceM = GetFloorDistanceM(range.position, particle.position);
        const double riseM = particle.position[2];
        const double slantM = std::sqrt(distanceM * distanceM + riseM * riseM);
        const double slope = slantM > 0 ? distanceM / slantM : 1;
        const double missM = range.rangeM - slantM;
        const double usual = slope * slope * ofDistance + variance;
        const double wide = usual + OUTLIER_VARIANCE;
        const double ofUsual = std::exp(-missM * missM / (2 * usual)) / std::sqrt(usual);
        const double ofWide = OUTLIERS / (std::sqrt(wide) * (1 + missM * missM / wide));
        const double gain = slope / (ofUsual > ofWide ? usual : wide);
        const Point out = GetBearing(range.position, particle.position);
        particle.position = AddScaled(particle.position, gain * ofDistance * missM, out);
        particle.velocity = AddScaled(particle.velocity, gain * ofBoth * missM, out);
        ofRate -= gain * slope * ofBoth * ofBoth;
        ofBoth -= gain * slope * ofDistance * ofBoth;
        ofDistance -= gain * slope * ofDistance * ofDistance;
        particle.weight *= ofUsual + ofWide;
        sum += particle.weight;
        leastMissM = std::min(leastMissM, std::abs(missM));
    }
    for (Particle& particle : m_particles)
    {
        particle.weight /= sum;
    }
    return leastMissM;
}

void
RangeTracker::Summarise()
{
    m_estimate = {};
    for (const Particle& particle : m_particles)
    {
        m_estimate.position = AddScaled(m_estimate.position, particle.weight, particle.position);
        m_estimate.velocity = AddScaled(m_estimate.velocity, particle.weight, particle.velocity);
    }
    double variance = 0;
    for (const Particle& particle : m_particles)
    {
        const double offM = GetFloorDistanceM(particle.position, m_estimate.position);
        variance += particle.weight * offM * offM;
    }
    m_estimate.position[2] = 0;
    m_estimate.spreadM = std::sqrt(variance);
}

void
RangeTracker::Resample(const Point& observer)
{
    // Copies are spread along their ring. A few light ones go anywhere on it, in case the belief
    // has settled on the wrong bearing.
    constexpr double JITTER = 0.1; // of the spread
    constexpr double LEAST_JITTER_M = 0.03;
    constexpr double STRAYS = 0.05;
    constexpr double STRAY_WEIGHT = 0.01;
    double squares = 0;
    for (const Particle& particle : m_particles)
    {
        squares += particle.weight * particle.weight;
    }
    if (squares * PARTICLES < 2)
    {
        return;
    }
    const double jitterM = LEAST_JITTER_M + JITTER * m_estimate.spreadM;
    std::vector<Particle> drawn;
    double due = m_rng.Uniform();
    for (const Particle& particle : m_particles)
    {
        for (due -= particle.weight * PARTICLES; due < 0; due += 1)
        {
            const bool strays = m_rng.Uniform() < STRAYS;
            const double distanceM = GetFloorDistanceM(observer, particle.position);
            const double angle = strays ? 2 * M_PI * m_rng.Uniform()
                                        : m_rng.Normal() * jitterM / std::max(distanceM, jitterM);
            const double riseM = particle.position[2];
            const double otherRiseM =
                std::min(std::abs(riseM + jitterM * m_rng.Normal()), MAX_RISE_M);
            const double square = distanceM * distanceM + riseM * riseM - otherRiseM * otherRiseM;
            Particle& copy = drawn.emplace_back(particle);
            copy.position = AddScaled(observer,
                                      square > 0 ? std::sqrt(square) : distanceM,
                                      Swivel(GetBearing(observer, particle.position), angle));
            copy.position[2] = square > 0 ? otherRiseM : riseM;
            copy.velocity = Swivel(particle.velocity, angle);
            copy.weight = (strays ? STRAY_WEIGHT : 1) / PARTICLES;
        }
    }
    m_particles = std::move(drawn);
}

} // namespace ns3::uwb
