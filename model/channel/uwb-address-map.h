// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ADDRESS_MAP_H
#define UWB_ADDRESS_MAP_H

#include "ns3/uwb-candidate.h"

#include <algorithm>
#include <vector>

namespace ns3::uwb
{

/**
 * A value for each of some addresses, in their order. Where those follow one another but for one,
 * as the rest of a piconet does, a value is found without a search. Adding one moves the others.
 */
template <class Value>
class AddressMap
{
  public:
    using Entry = std::pair<ShortAddress, Value>;

    /** \return the value of an address; null if it has none */
    const Value* Find(ShortAddress address) const
    {
        const size_t place = Locate(address);
        return Holds(place, address) ? &m_entries[place].second : nullptr;
    }

    /** \return the same, which starts as the type's default */
    Value& operator[](ShortAddress address)
    {
        const size_t place = Locate(address);
        if (!Holds(place, address))
        {
            m_entries.emplace(m_entries.begin() + static_cast<ptrdiff_t>(place), address, Value());
        }
        return m_entries[place].second;
    }

    /** \return all entries, whose addresses must stay */
    std::vector<Entry>& GetEntries()
    {
        return m_entries;
    }

    /** \copydoc GetEntries() */
    const std::vector<Entry>& GetEntries() const
    {
        return m_entries;
    }

  private:
    bool Holds(size_t place, ShortAddress address) const
    {
        return place < m_entries.size() && m_entries[place].first == address;
    }

    /** \return the place of an address, or the one that it would take */
    size_t Locate(ShortAddress address) const
    {
        if (m_entries.empty() || address <= m_entries.front().first)
        {
            return 0;
        }
        // Addresses rise by one at least, so it is no further than this.
        size_t end = std::min<size_t>(address - m_entries.front().first + 1, m_entries.size());
        for (int tried = 0; tried < 2; ++tried, --end)
        {
            if (m_entries[end - 1].first <= address)
            {
                return m_entries[end - 1].first == address ? end - 1 : end;
            }
        }
        const auto first = m_entries.begin();
        return std::partition_point(first,
                                    first + static_cast<ptrdiff_t>(end),
                                    [=](const Entry& entry) { return entry.first < address; }) -
               first;
    }

    std::vector<Entry> m_entries;
};

} // namespace ns3::uwb

#endif // UWB_ADDRESS_MAP_H
