// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TAPS_H
#define UWB_TAPS_H

#include "ns3/uwb-matrix.h"

#include <algorithm>
#include <vector>

namespace ns3::uwb
{

/** A linear filter on the pulses of a stream of frames. */
struct Taps
{
    /** What a frame's pulses put into another frame. */
    struct Echo
    {
        int lag; //!< in frames; it is negative where correlators reach into a later frame
        Matrix map;
    };

    Matrix own; //!< from a frame's pulses to its own outputs

    /** By the frame's place in the time-hopping code, which sets its distance from the others. */
    std::vector<std::vector<Echo>> echoes{{}};

    /** \return whether any frame reaches another */
    bool HasEchoes() const
    {
        return std::any_of(echoes.begin(), echoes.end(), [](const auto& list) {
            return !list.empty();
        });
    }

    /** \return the taps with a function applied to every matrix */
    template <class Function>
    Taps Map(Function function) const
    {
        Taps mapped{function(own), std::vector<std::vector<Echo>>(echoes.size())};
        for (size_t place = 0; place < echoes.size(); ++place)
        {
            for (const Echo& echo : echoes[place])
            {
                mapped.echoes[place].push_back({echo.lag, function(echo.map)});
            }
        }
        return mapped;
    }

    /** \return the taps times a gain, without the echoes that are too weak to matter in unit noise
     */
    Taps Amplify(double gain) const
    {
        // An echo is dropped only if it is both 50 dB under the wanted pulse and 30 dB under the
        // noise.
        const double minimum = std::min(1e-5 * gain * gain * own.squaredNorm(), 1e-3);
        Taps amplified{gain * own, std::vector<std::vector<Echo>>(echoes.size())};
        for (size_t place = 0; place < echoes.size(); ++place)
        {
            for (const Echo& echo : echoes[place])
            {
                if (gain * gain * echo.map.squaredNorm() > minimum)
                {
                    amplified.echoes[place].push_back({echo.lag, gain * echo.map});
                }
            }
        }
        return amplified;
    }
};

} // namespace ns3::uwb

#endif // UWB_TAPS_H
