// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-source.h"

namespace ns3::uwb
{

Source::Source(const LinearConfig& config, const Code& code)
    : constellation(code.coordinates, config.amplitudes.value()),
      symbols(code.symbols),
      antennas(code.antennas),
      width(static_cast<Index>(code.antennas) * code.positions),
      pulses(config.pulses.value())
{
    const double relays = code.GetRelays();
    const double n = relays + 1;
    sendsLast = !code.phases.back().isZero();
    const double lastSenders = relays + (sendsLast ? 1 : 0);
    if (relays > 0 && config.power == PowerRule::PER_DEVICE && config.beta1)
    {
        throw InputError("cooperation.beta1",
                         "there is no energy to split with power = per-device");
    }
    if (relays > 0 && config.power == PowerRule::EQUAL_TOTAL)
    {
        // K beta1 + (those who send in the last phase) beta2 = K + 1.
        beta1 = config.beta1.value_or(n / (relays + lastSenders));
        beta2 = (1 - relays * beta1 / n) * (n / lastSenders);
        if (beta2 < 1e-9)
        {
            throw InputError("cooperation.beta1",
                             "with relays = " + FormatNumber(relays) + " it must be below " +
                                 FormatSignificant(n / relays, 4) +
                                 ", or nothing is left for the last phase");
        }
    }

    const double durations = static_cast<double>(code.frames) / pulses;
    relayEnergy = beta2 * durations;
    double energy = 0;
    for (const Matrix& phase : code.phases)
    {
        phases.emplace_back(std::sqrt(&phase == &code.phases.back() ? beta2 : beta1) * phase,
                            code.frames);
        energy += GetEnergy(phases.back());
    }
    // Unipolar symbols have a mean, so their phases differ in energy; unequal betas then matter.
    for (PulseTrain& phase : phases)
    {
        phase.Scale(std::sqrt((relays * beta1 + (sendsLast ? beta2 : 0)) * durations / energy));
    }

    const auto block = phases[0].GetBlock(0);
    repeats = relays == 0 &&
              block.topRows(block.rows() - width) == block.bottomRows(block.rows() - width);
    const Index inputs = width * static_cast<Index>(phases.size());
    for (Index row = 0; row < inputs; row += width)
    {
        singleFrame.emplace_back(Matrix::Identity(inputs, inputs).middleRows(row, width), 1);
    }

    if (relays > 0 && config.relaying == Relaying::DESPREAD)
    {
        if (code.spreading.empty())
        {
            throw InputError("cooperation.relaying",
                             "despread needs the scheme ipc, not " + config.scheme);
        }
        for (const Column& sequence : code.spreading)
        {
            spreaders.push_back(Kronecker(sequence, Matrix::Identity(width, width)));
        }
    }
}

double
Source::GetEnergy(const PulseTrain& train) const
{
    double energy = 0;
    Column mean = Column::Zero(train.GetBlock(0).rows());
    for (int block = train.GetFirstBlock(); block < train.GetEndBlock(); ++block)
    {
        const Matrix map = train.GetBlock(block);
        energy += constellation.GetVariance(map);
        mean += constellation.GetMean(map);
    }
    return energy + mean.squaredNorm();
}

double
Source::GetPeakToAverage() const
{
    const Index dimension = constellation.GetDimension();
    double peak = 0;
    double energy = 0;
    for (const PulseTrain& phase : phases)
    {
        // The symbols are independent, so a pulse's extremes are the sums of theirs.
        Column highest = Column::Zero(phase.GetBlock(0).rows());
        Column lowest = highest;
        for (Index symbol = 0; symbol < symbols; ++symbol)
        {
            const Matrix amplitudes = phase.GetBlock(0).middleCols(symbol * dimension, dimension) *
                                      constellation.GetPoints();
            highest += amplitudes.rowwise().maxCoeff();
            lowest += amplitudes.rowwise().minCoeff();
        }
        peak = std::max({peak, highest.maxCoeff(), -lowest.minCoeff()});
        energy += GetEnergy(phase) / static_cast<double>(highest.size());
    }
    return peak * peak * static_cast<double>(phases.size()) / energy;
}

} // namespace ns3::uwb
