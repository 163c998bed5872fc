// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SHARED_LIST_H
#define UWB_SHARED_LIST_H

#include <memory>
#include <vector>

namespace ns3::uwb
{

/** A list that is replaced but never changed, so that its copies share their items. */
template <class Item>
class SharedList
{
  public:
    using Items = std::vector<Item>; //!< what it reads as

    /** Takes other items. */
    SharedList& operator=(Items items)
    {
        m_items = std::make_shared<const Items>(std::move(items));
        return *this;
    }

    /** Likewise. */
    SharedList& operator=(std::initializer_list<Item> items)
    {
        *this = Items(items);
        return *this;
    }

    /** \return the items */
    operator const Items&() const
    {
        return *m_items;
    }

    /** \return the first */
    auto begin() const
    {
        return m_items->begin();
    }

    /** \return the place after the last */
    auto end() const
    {
        return m_items->end();
    }

    /** \return how many there are */
    size_t size() const
    {
        return m_items->size();
    }

    /** \return whether there are none */
    bool empty() const
    {
        return m_items->empty();
    }

    /** \return one of them */
    const Item& operator[](size_t index) const
    {
        return (*m_items)[index];
    }

    using const_iterator = typename Items::const_iterator; //!< as Boost's algorithms need it

  private:
    std::shared_ptr<const Items> m_items = std::make_shared<const Items>();
};

} // namespace ns3::uwb

#endif // UWB_SHARED_LIST_H
