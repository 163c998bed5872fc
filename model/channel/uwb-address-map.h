// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ADDRESS_MAP_H
#define UWB_ADDRESS_MAP_H

#include "ns3/uwb-candidate.h"

#include <algorithm>
#include <vector>

namespace ns3::uwb
{

/**
 * A value for each of some addresses. A device in a crowd looks one up for every frame that it
 * hears, so each lies at, or just after, the place that the low bits of its address name.
 */
template <class Value>
class AddressMap
{
  public:
    /** \return the value of an address, until another is added; null if it has none */
    const Value* Find(ShortAddress address) const
    {
        const size_t place = Locate(address);
        return place < m_places.size() && m_places[place].address == address
                   ? &m_places[place].value
                   : nullptr;
    }

    /** \return the same, which starts as the type's default */
    Value& operator[](ShortAddress address)
    {
        size_t place = Locate(address);
        for (; place == m_places.size(); place = Locate(address))
        {
            Grow();
        }
        if (m_places[place].address != address)
        {
            m_places[place].address = address;
            m_addresses.insert(std::lower_bound(m_addresses.begin(), m_addresses.end(), address),
                               address);
        }
        return m_places[place].value;
    }

    /** \return those that have one, rising */
    const std::vector<ShortAddress>& GetAddresses() const
    {
        return m_addresses;
    }

  private:
    static constexpr int32_t NONE = -1;
    static constexpr size_t TRIES = 8;

    struct Place
    {
        int32_t address = NONE;
        Value value{};
    };

    /** \return the place of an address, or the free one that it would take, or else the size */
    size_t Locate(ShortAddress address) const
    {
        for (size_t tried = 0; tried < std::min(TRIES, m_places.size()); ++tried)
        {
            const size_t place = (address + tried) & (m_places.size() - 1);
            if (m_places[place].address == address || m_places[place].address == NONE)
            {
                return place;
            }
        }
        return m_places.size();
    }

    void Grow()
    {
        AddressMap larger;
        larger.m_places.resize(std::max<size_t>(2 * m_places.size(), 2));
        larger.m_addresses.reserve(m_addresses.size() + 1);
        for (const ShortAddress address : m_addresses)
        {
            larger[address] = std::move(m_places[Locate(address)].value);
        }
        *this = std::move(larger);
    }

    std::vector<Place> m_places; //!< a power of two
    std::vector<ShortAddress> m_addresses;
};

} // namespace ns3::uwb

#endif // UWB_ADDRESS_MAP_H
