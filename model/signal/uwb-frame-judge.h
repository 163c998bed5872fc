// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRAME_JUDGE_H
#define UWB_FRAME_JUDGE_H

#include "uwb-radio.h"

#include <functional>

namespace ns3::uwb
{

/**
 * The verdicts on the parts of one frame at one listener. They depend only on the receivers, the
 * levels and the interferers, so the PHY and the studies reach them alike. Interferers' times are
 * from the start of the frame.
 */
class FrameJudge
{
  public:
    /** The first and the last argument must outlive this. */
    FrameJudge(const Radio& radio, size_t bytes, const Mode& mode, Fidelity fidelity, Rng& rng);

    /** \return the times of the frame */
    const FrameTimes& GetTimes() const
    {
        return m_times;
    }

    /** \param control tuned to the hop \param antennas the listener's \return whether it detects
     * the preamble */
    bool DetectsPreamble(const Receiver& control,
                         int antennas,
                         double levelHz,
                         const std::vector<Interferer>& interferers);

    /** \param control tuned to the hop \return the fate of the header */
    Verdict JudgeHeader(Receiver& control,
                        double levelHz,
                        const std::vector<Interferer>& interferers);

    /** \param k a relay, from 0 \param control tuned to its hop to the destination \return the fate
     * of its report there */
    Verdict JudgeReport(size_t k,
                        Receiver& control,
                        double levelHz,
                        const std::vector<Interferer>& interferers);

    /** \param receiver tuned to the route \return the fate of the payload */
    Verdict JudgePayload(Receiver& receiver,
                         const Budget& budget,
                         const std::vector<Interferer>& interferers);

  private:
    /** \return a level over the noise and the mean interference that a listener meets for a while
     */
    double GetClearHz(double levelHz,
                      const std::vector<Interferer>& interferers,
                      int listener,
                      double startNs,
                      double lengthNs) const;

    /** \param startNs of the block within the frame */
    Verdict Judge(Receiver& receiver, Conditions conditions, double startNs, size_t bits);

    const Radio& m_radio;
    size_t m_bytes;
    Mode m_mode;
    FrameTimes m_times;
    Fidelity m_fidelity;
    Rng& m_rng;
};

} // namespace ns3::uwb

#endif // UWB_FRAME_JUDGE_H
