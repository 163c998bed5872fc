// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_CODE_H
#define UWB_CHANNEL_CODE_H

#include "uwb-receiver.h"

namespace ns3::uwb
{

/** A code that corrects errors from log-likelihood ratios. It never changes. */
class ChannelCode
{
  public:
    virtual ~ChannelCode() = default;

    /** \return the information bits per coded bit of a long block */
    virtual double GetRate() const = 0;

    /** \return the bits that go on the air for so many */
    virtual size_t CountCodedBits(size_t bits) const = 0;

    /**
     * Encodes random bits, gives the coded ones these ratios, and decodes them. A scrambler makes
     * the ratios' quality independent of the coded bits.
     *
     * \param llrs at least CountCodedBits(), in the order of the air
     * \param bits the size of the block
     * \param rng draws it
     * \return how many of its bits come out wrong
     */
    virtual size_t CountErrors(const Llrs& llrs, size_t bits, Rng& rng) const = 0;

    /** \return the error events per bit, for ratios with a Bhattacharyya coefficient */
    virtual double GetEventRate(double bhattacharyya) const = 0;

    /** \return likewise the wrong bits per bit */
    virtual double GetBer(double bhattacharyya) const = 0;
};

} // namespace ns3::uwb

#endif // UWB_CHANNEL_CODE_H
