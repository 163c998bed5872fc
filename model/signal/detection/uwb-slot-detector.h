// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SLOT_DETECTOR_H
#define UWB_SLOT_DETECTOR_H

#include "uwb-detector.h"
#include "uwb-equivalent-channel.h"

#include <array>

namespace ns3::uwb
{

/**
 * The fast and the reduced decoder of the 4x4 unipolar code, for pulses that do not interfere.
 *
 * The M positions form M/2 slots of two. Two symbols then interact only through sharing a slot, so
 * each symbol's better position within each slot is decided alone. The slots of symbols 2 to 4 give
 * (M/2)^3 candidates, each with its best first symbol. That is maximum likelihood; the reduced
 * decoder tries only the slots whose samples hold the most energy.
 */
class SlotDetector : public Detector
{
  public:
    /** \param channel must outlive the detector \param keptSlots M/2, or fewer for the reduced one
     */
    SlotDetector(const EquivalentChannel& channel, int keptSlots);

    const std::vector<int>& Decide(const Column& matched, Rng& rng) override;

  private:
    static constexpr int SYMBOLS = 4;

    /** Puts the slots with the most energy first. */
    void RankSlots(const Column& matched, Rng& rng);

    /** \return the coordinates of all symbols in a slot */
    std::array<Index, 8> GetCoordinates(Index slot) const;

    const Matrix& m_gram;
    Index m_positions;
    int m_keptSlots;
    std::vector<int> m_slots;
    std::vector<Matrix> m_projections; //!< by slot, from matched outputs to their white components
    int m_slotSamples; //!< that a slot has over a codeword, with the pulses of a symbol combined
    Matrix m_costs;    //!< of each slot (rows) for each symbol alone
    Eigen::MatrixXi m_better; //!< the position that has that cost
    std::vector<int> m_firstSlots;
    std::vector<int> m_word;
};

} // namespace ns3::uwb

#endif // UWB_SLOT_DETECTOR_H
