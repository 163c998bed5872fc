// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_RECEIVER_H
#define UWB_PULSE_RECEIVER_H

#include "uwb-collisions.h"
#include "uwb-eye.h"

#include "ns3/uwb-receiver.h"
#include "ns3/uwb-union-bound.h"

namespace ns3::uwb
{

/** A Receiver whose codewords all meet the same channel, so that one stands for all at one noise.
 */
class PulseReceiver : public SymbolReceiver, private Correlators
{
  public:
    /** \param pulse the shape */
    explicit PulseReceiver(const Pulse& pulse)
        : m_pulse(pulse)
    {
    }

    Verdict Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng) final;
    bool IsErrorFree(const Conditions& conditions) final;
    Prediction Predict(const Budget& budget, size_t bits) final;
    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) final;
    ErrorCount ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng) final;
    Llrs ComputeLlrs(const Conditions& conditions, size_t bits, float reach, Rng& rng) final;
    LlrQuality PredictLlrs(const Conditions& conditions, size_t bits) final;
    LlrQuality AssessLlrs(const Conditions& conditions, size_t bits) final;

  private:
    /** \return the times of a block of so many bits */
    virtual BlockLayout GetLayout(size_t bits) const = 0;

    /** Sets the C/N0 and the estimates for the methods below, and for Project() if pulses
     * collide. */
    virtual void SetCn0(const Conditions& conditions, const NoiseRise& rise) = 0;

    /** \param collisions their second moment, or empty \return the chance of an error in one
     * codeword */
    virtual CodewordError PredictCodeword(const Matrix& collisions) const = 0;

    /** \param error what PredictCodeword() gave for them \return the quality of its LLRs */
    virtual LlrQuality PredictBits(const Matrix& collisions, const CodewordError& error) const = 0;

    /** \param collides whether other radios' pulses do \return bounds on that quality */
    virtual LlrQuality BracketBits(bool /* collides */) const
    {
        return {1, false};
    }

    /** \return the errors in so many codewords */
    virtual ErrorCount Decode(size_t codewords, const Collisions& collisions, Rng& rng) const = 0;

    /** \return whether so many codewords all come out right */
    virtual bool AreAllRight(size_t codewords, const Collisions& collisions, Rng& rng) const = 0;

    /** Appends the LLRs of so many codewords. */
    virtual void AppendLlrs(size_t codewords,
                            const Collisions& collisions,
                            float reach,
                            Rng& rng,
                            Llrs& bits) const = 0;

    /** \return that of a direct link of binary symbols, if its echoes leave it open */
    virtual std::optional<Eye> GetEye() const
    {
        return std::nullopt;
    }

    /** Sets the C/N0 for each stretch of a block and calls a function, until that returns false.
     */
    template <class Visit>
    void ForEachStretch(const Conditions& conditions, size_t bits, Visit visit);

    /** \return the chance of an error in a codeword of the present stretch, and its collisions'
     * moment */
    std::pair<CodewordError, Matrix> PredictStretch(const Collisions& collisions);

    /** \return the mean quality of LLRs, with bounds where it is not proven if they are asked for
     */
    LlrQuality AverageLlrs(const Conditions& conditions, size_t bits, bool brackets);

    const Pulse& m_pulse;
    std::optional<Conditions> m_conditions; //!< that the C/N0 are set for, without interferers
    NoiseRise m_rise;
    std::optional<CodewordError> m_error;
    std::optional<LlrQuality> m_quality;
    double m_errorFreeHz = HUGE_VAL; //!< the least C/N0 that was found safe
    double m_errorProneHz = 0;       //!< and the greatest that was not
    std::optional<Eye> m_eye;
    double m_codewordNs = 0; //!< 0 until that has been asked for
};

} // namespace ns3::uwb

#endif // UWB_PULSE_RECEIVER_H
