// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RANDOM_H
#define UWB_RANDOM_H

#include <boost/random/chi_squared_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include <cstdint>
#include <initializer_list>
#include <utility>

namespace ns3::uwb
{

constexpr uint64_t GOLDEN = 0x9e3779b97f4a7c15; //!< 2^64 over the golden ratio

/** \return 64 bits that each depend on every bit of the value (the SplitMix64 finaliser) */
constexpr uint64_t
Scramble(uint64_t value)
{
    value += GOLDEN;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
}

/** \return a seed that differs for every different list of numbers */
constexpr uint64_t
MakeSeed(std::initializer_list<uint64_t> parts)
{
    uint64_t seed = 0;
    for (const uint64_t part : parts)
    {
        seed = Scramble(Scramble(seed) ^ part);
    }
    return seed;
}

/** The generator SplitMix64, which costs nothing to seed. */
class Engine
{
  public:
    using result_type = uint64_t;

    explicit Engine(uint64_t seed)
        : m_state(Scramble(seed))
    {
    }

    static constexpr uint64_t min()
    {
        return 0;
    }

    static constexpr uint64_t max()
    {
        return UINT64_MAX;
    }

    uint64_t operator()()
    {
        return Scramble(std::exchange(m_state, m_state + GOLDEN));
    }

  private:
    uint64_t m_state;
};

/**
 * The signal core's random variates. They come from Boost, whose ziggurats are inlined and, unlike
 * the standard library's distributions, give the same numbers with every compiler.
 */
class Rng
{
  public:
    explicit Rng(uint64_t seed)
        : m_engine(seed)
    {
    }

    /** \return 64 fair bits */
    uint64_t Bits()
    {
        return m_engine();
    }

    /** \return a uniform variate in [0, 1) */
    double Uniform()
    {
        return static_cast<double>(Bits() >> 11) * 0x1p-53;
    }

    /** \return a uniform whole number in [0, count) */
    int Below(int count)
    {
        return static_cast<int>(((Bits() >> 32) * static_cast<uint64_t>(count)) >> 32);
    }

    /** \return a standard normal variate */
    double Normal()
    {
        return boost::random::normal_distribution<double>()(m_engine);
    }

    /** \return an exponential variate of mean 1 */
    double Exponential()
    {
        return boost::random::exponential_distribution<double>()(m_engine);
    }

    /** \return the energy of so many standard normal variates; 0 for none */
    double ChiSquared(int degrees)
    {
        return degrees > 0 ? boost::random::chi_squared_distribution<double>(degrees)(m_engine) : 0;
    }

    /** \return a gamma variate of unit scale */
    double Gamma(double shape)
    {
        return boost::random::gamma_distribution<double>(shape)(m_engine);
    }

  private:
    Engine m_engine;
};

} // namespace ns3::uwb

#endif // UWB_RANDOM_H
