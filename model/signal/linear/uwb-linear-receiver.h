// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINEAR_RECEIVER_H
#define UWB_LINEAR_RECEIVER_H

#include "uwb-destination.h"
#include "uwb-linear-scheme.h"

#include "ns3/uwb-decoder.h"
#include "ns3/uwb-pulse-receiver.h"

namespace ns3::uwb
{

/** The Receiver of a LinearScheme. */
class LinearReceiver : public PulseReceiver
{
  public:
    /** \param scheme must outlive the receiver \param destination tuned to the realisation */
    LinearReceiver(const LinearScheme& scheme, Destination destination);

    CapturedEnergy GetCapturedEnergy() const override;
    bool SearchesLlrs() const override;

  private:
    BlockLayout GetLayout(size_t bits) const override;
    void SetCn0(const Conditions& conditions, const NoiseRise& rise) override;
    std::optional<Eye> GetEye() const override;
    std::vector<Instant> GetWindow(size_t listener) const override;
    size_t GetFrames() const override;
    Matrix Project(size_t listener, const StripMatrix& readings) const override;
    Matrix GetWeights(size_t listener) const override;
    CodewordError PredictCodeword(const Matrix& collisions) const override;
    LlrQuality PredictBits(const Matrix& collisions, const CodewordError& error) const override;
    LlrQuality BracketBits(bool collides) const override;
    ErrorCount Decode(size_t codewords, const Collisions& collisions, Rng& rng) const override;
    bool AreAllRight(size_t codewords, const Collisions& collisions, Rng& rng) const override;
    void AppendLlrs(size_t codewords,
                    const Collisions& collisions,
                    float reach,
                    Rng& rng,
                    Llrs& bits) const override;

    const LinearScheme& m_scheme;
    const Constellation& m_constellation;
    Destination m_destination;
    EquivalentChannel m_channel;
    Destination::Filters m_filters;
};

} // namespace ns3::uwb

#endif // UWB_LINEAR_RECEIVER_H
