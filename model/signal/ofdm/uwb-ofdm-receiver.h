// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_RECEIVER_H
#define UWB_OFDM_RECEIVER_H

#include "uwb-ofdm-response.h"

#include "ns3/uwb-union-bound.h"

#include <functional>

namespace ns3::uwb
{

/** The Receiver of an OfdmScheme. Each group of subcarriers is an EquivalentChannel of its own. */
class OfdmReceiver : public SymbolReceiver
{
  public:
    /** \param scheme must outlive this \param realisation the rays */
    OfdmReceiver(const OfdmScheme& scheme, const Realisation& realisation);

    Verdict Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng) override;
    Prediction Predict(const Budget& budget, size_t bits) override;
    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) override;
    ErrorCount ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng) override;
    Llrs ComputeLlrs(const Conditions& conditions, size_t bits, float reach, Rng& rng) override;
    LlrQuality PredictLlrs(const Conditions& conditions, size_t bits) override;
    LlrQuality AssessLlrs(const Conditions& conditions, size_t bits) override;
    bool SearchesLlrs() const override;
    CapturedEnergy GetCapturedEnergy() const override;

  private:
    /** One codeword's place on the air. */
    struct Codeword
    {
        size_t index;
        double snr;
        const std::vector<int>& subcarriers;
        std::vector<double> interference; //!< by block, over the noise; empty if there is none
    };

    /** What is worked out for a group, which comes again as the bands' pattern does. */
    struct Known
    {
        std::optional<CodewordError> error;
        std::optional<LlrQuality> bracket;
    };

    /** Estimates the channel, and calls a function with each group that so many bits fill until it
     * returns false. */
    void ForEachGroup(const Conditions& conditions,
                      size_t bits,
                      Rng& rng,
                      const std::function<bool(const Codeword&, int group)>& visit);

    /** \return the map from a group's bits to its whitened matched filter, where the estimate meets
     * a response */
    Matrix Match(const OfdmResponse& responses, const Codeword& codeword, int group) const;
    EquivalentChannel GetChannel(const Codeword& codeword, int group) const;

    /** \return a number below that of m_known, which groups with the same channel share; none for a
     * group that does not come again */
    std::optional<size_t> Identify(const Codeword& codeword, int group) const;

    /** \return a group's entry; valid until the next call */
    Known& Recall(const Codeword& codeword, int group);

    /** \return the chance of an error in a group */
    CodewordError PredictGroup(const Codeword& codeword, int group);

    /** \param predicts whether to take the mean of the errors where that is proven */
    ErrorCount Count(const Conditions& conditions, size_t bits, bool predicts, Rng& rng);

    /** \return whether the groups come in an order that is never met again */
    bool IsShuffled() const;

    const OfdmScheme& m_scheme;
    const OfdmCode& m_code;
    uint64_t m_hopping;
    OfdmResponse m_truth;
    OfdmResponse m_estimate;                //!< empty if it is the truth
    std::vector<double> m_lateEnergy;       //!< by listener: the energy of echoes beyond the prefix
    std::optional<Conditions> m_conditions; //!< that these are for, without interferers
    std::vector<Known> m_known;
    std::vector<std::optional<LlrQuality>> m_qualities; //!< by codeword in the pattern, and group
    Known m_passing;                                    //!< for a group that does not come again
};

} // namespace ns3::uwb

#endif // UWB_OFDM_RECEIVER_H
