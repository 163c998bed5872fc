// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STOPPM_RECEIVER_H
#define UWB_STOPPM_RECEIVER_H

#include "uwb-stoppm-scheme.h"

#include "ns3/uwb-pulse-receiver.h"

namespace ns3::uwb
{

/**
 * STOPPM's partially coherent receiver. For each antenna pair it has a branch on each of the paths
 * with the most mean power; it knows their delays and those powers, but not their gains.
 */
class StoppmReceiver : public PulseReceiver
{
  public:
    /** \param scheme must outlive this \param rays the channel */
    StoppmReceiver(const StoppmScheme& scheme, const LinkRays& rays);

    CapturedEnergy GetCapturedEnergy() const override;

    /** \return the wrong bits per bit sent, summed over all wrong values of a symbol: L / 2 */
    static double GetBitErrorsPerValue(int values);

  private:
    struct Branch
    {
        int sender;
        int listener;
        double delayNs;
        double power; //!< its mean, as the receiver knows it
    };

    BlockLayout GetLayout(size_t bits) const override;
    void SetCn0(const Conditions& conditions, const NoiseRise& rise) override;
    std::vector<Instant> GetWindow(size_t listener) const override;
    size_t GetFrames() const override;
    Matrix Project(size_t listener, const StripMatrix& readings) const override;
    CodewordError PredictCodeword(const Matrix& collisions) const override;
    LlrQuality PredictBits(const Matrix& collisions, const CodewordError& error) const override;
    ErrorCount Decode(size_t codewords, const Collisions& collisions, Rng& rng) const override;
    bool AreAllRight(size_t codewords, const Collisions& collisions, Rng& rng) const override;
    void AppendLlrs(size_t codewords,
                    const Collisions& collisions,
                    float reach,
                    Rng& rng,
                    Llrs& bits) const override;

    /** Adds what a sender's pulses put into one branch so many slots later. */
    void AddReading(Index branch, int sender, int lag, double reading);

    /** Calls a function with the value that was sent and each value's score, for so many symbols or
     * until it returns false. */
    template <class Visit>
    void Run(size_t symbols, const Collisions& collisions, Rng& rng, Visit visit) const;

    const StoppmScheme& m_scheme;
    int m_values; //!< L
    std::vector<Branch> m_branches;

    /**
     * By how many symbols ago a value was sent: what it puts into each branch (rows) of each value
     * (columns, L for each value that was sent), with the pulses of a symbol combined.
     */
    std::vector<Matrix> m_readings;

    Column m_wanted; //!< what the branches of a value read from its own pulses
    int m_listeners;
    double m_amplitude = 0;
    double m_noise =
        1; //!< the deviation of its Gaussian part, in units of what the receiver expects
    std::vector<const BranchMetric::Table*> m_metrics; //!< by branch
};

} // namespace ns3::uwb

#endif // UWB_STOPPM_RECEIVER_H
