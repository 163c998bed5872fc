// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CONVOLUTIONAL_CODE_H
#define UWB_CONVOLUTIONAL_CODE_H

#include "ns3/uwb-channel-code.h"

namespace ns3::uwb
{

/**
 * The code of rate 1/2 and constraint length 7, with the generators 133 and 171 in octal, decoded
 * by Viterbi's algorithm. A block ends in the state 0, and goes on the air in a pseudo-random
 * order.
 */
class ConvolutionalCode : public ChannelCode
{
  public:
    /** \return the one instance */
    static const ChannelCode& Get();

    double GetRate() const override;
    size_t CountCodedBits(size_t bits) const override;
    size_t CountErrors(const Llrs& llrs, size_t bits, Rng& rng) const override;
    double GetEventRate(double bhattacharyya) const override;
    double GetBer(double bhattacharyya) const override;
};

} // namespace ns3::uwb

#endif // UWB_CONVOLUTIONAL_CODE_H
