// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ATTRIBUTES_H
#define UWB_ATTRIBUTES_H

#include "ns3/attribute.h"
#include "ns3/object-base.h"
#include "ns3/type-id.h"
#include "ns3/uwb-parameter-table.h"

namespace ns3::uwb
{

/**
 * Adds a parameter as an attribute. It takes a StringValue, or the DoubleValue, UintegerValue,
 * IntegerValue or BooleanValue that suits it.
 */
void AddParameterAttribute(TypeId& tid,
                           const Parameter& parameter,
                           const std::function<void(ObjectBase*, const std::string&)>& set,
                           const std::function<std::string(const ObjectBase*)>& get);

/**
 * Adds every parameter of a configuration struct as an attribute.
 *
 * \param tid the owner's type
 * \param config the owner's struct
 * \param changed if given, is called on the owner after each change
 */
template <class Owner, class Config>
void
AddParameterAttributes(TypeId& tid, Config Owner::*config, void (Owner::*changed)() = nullptr)
{
    for (const Field& field : Config::GetParameters().GetFields())
    {
        AddParameterAttribute(
            tid,
            field,
            [&field, config, changed](ObjectBase* object, const std::string& text) {
                auto* owner = dynamic_cast<Owner*>(object);
                field.Write(&(owner->*config), text);
                if (changed != nullptr)
                {
                    (owner->*changed)();
                }
            },
            [&field, config](const ObjectBase* object) {
                return field.Read(&(dynamic_cast<const Owner*>(object)->*config));
            });
    }
}

} // namespace ns3::uwb

#endif // UWB_ATTRIBUTES_H
