// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-convolutional-code.h"

#include "ns3/uwb-units.h"

#include <algorithm>
#include <array>
#include <bitset>

namespace ns3::uwb
{

namespace
{

constexpr size_t MEMORY = 6;
constexpr size_t STATES = 1 << MEMORY;
constexpr size_t HALF = STATES / 2;
constexpr std::array<unsigned, 2> GENERATORS{0133, 0171};
constexpr float MAX_LLR = 1e3; //!< keeps a path's sum within a float's digits

/** \return a coded bit as +1 for 0 and -1 for 1, from the register with the newest bit lowest */
float
Encode(unsigned shifted, unsigned generator)
{
    return std::bitset<MEMORY + 1>(shifted & generator).count() % 2 == 0 ? 1 : -1;
}

/** \return the bits whose coded ones have the greatest correlation with these values */
std::vector<bool>
FindBestPath(const Llrs& values)
{
    // Both generators take the newest and the oldest bit, so a butterfly has one metric and its
    // negative.
    static const auto signs = [] {
        std::array<std::array<float, HALF>, 2> table{};
        for (unsigned state = 0; state < HALF; ++state)
        {
            table[0][state] = Encode(2 * state, GENERATORS[0]);
            table[1][state] = Encode(2 * state, GENERATORS[1]);
        }
        return table;
    }();

    std::vector<std::array<int32_t, STATES>> fromUpper(values.size() / 2);
    std::array<float, STATES> sums{};
    std::fill(sums.begin() + 1, sums.end(), -1e9F);
    for (size_t step = 0; step < fromUpper.size(); ++step)
    {
        std::array<float, STATES> next; // NOLINT(cppcoreguidelines-pro-type-member-init)
        std::array<int32_t, STATES> choices;
        const float base = sums[0];
        for (size_t state = 0; state < HALF; ++state)
        {
            const float metric =
                signs[0][state] * values[2 * step] + signs[1][state] * values[2 * step + 1];
            const float lower = sums[state] - base;
            const float upper = sums[state + HALF] - base;
            next[2 * state] = std::max(lower + metric, upper - metric);
            next[2 * state + 1] = std::max(lower - metric, upper + metric);
            choices[2 * state] = static_cast<int32_t>(upper - metric > lower + metric);
            choices[2 * state + 1] = static_cast<int32_t>(upper + metric > lower - metric);
        }
        sums = next;
        fromUpper[step] = choices;
    }

    std::vector<bool> bits(fromUpper.size());
    for (size_t step = bits.size(), state = 0; step-- > 0;)
    {
        bits[step] = state % 2 == 1;
        state = state / 2 + HALF * fromUpper[step][state];
    }
    return bits;
}

/** \param weights of the paths at the distances 10, 12 and 14; the further ones mostly overlap
 * these, and diverge */
double
SumPaths(double bhattacharyya, const std::array<int, 3>& weights)
{
    const double snr = -std::log(std::clamp(bhattacharyya, 1e-300, 1.0));
    double sum = 0;
    for (int i = 0; i < 3; ++i)
    {
        sum += weights.at(i) * GaussianTail(std::sqrt(2 * (10 + 2 * i) * snr));
    }
    return sum;
}

} // namespace

size_t
ConvolutionalCode::CountCodedBits(size_t bits) const
{
    return 2 * (bits + MEMORY);
}

size_t
ConvolutionalCode::CountErrors(const Llrs& llrs, size_t bits, Rng& rng) const
{
    Llrs values(llrs.begin(), llrs.begin() + static_cast<ptrdiff_t>(CountCodedBits(bits)));
    for (size_t left = values.size(); left > 1; --left)
    {
        std::swap(values[left - 1], values[Scramble(left) % left]);
    }

    std::vector<bool> sent(bits + MEMORY);
    unsigned shifted = 0;
    for (size_t i = 0; i < sent.size(); ++i)
    {
        sent[i] = i < bits && rng.Below(2) == 1;
        shifted = 2 * shifted + static_cast<unsigned>(sent[i]);
        for (size_t j = 0; j < 2; ++j)
        {
            values[2 * i + j] =
                std::clamp(values[2 * i + j], -MAX_LLR, MAX_LLR) * Encode(shifted, GENERATORS[j]);
        }
    }

    const std::vector<bool> decided = FindBestPath(values);
    size_t errors = 0;
    for (size_t i = 0; i < bits; ++i)
    {
        errors += decided[i] == sent[i] ? 0 : 1;
    }
    return errors;
}

double
ConvolutionalCode::GetEventRate(double bhattacharyya) const
{
    return SumPaths(bhattacharyya, {11, 38, 193});
}

double
ConvolutionalCode::GetBer(double bhattacharyya) const
{
    return SumPaths(bhattacharyya, {36, 211, 1404});
}

const ChannelCode&
ConvolutionalCode::Get()
{
    static const ConvolutionalCode code;
    return code;
}

double
ConvolutionalCode::GetRate() const
{
    return 0.5;
}

} // namespace ns3::uwb
