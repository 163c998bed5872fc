// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-attributes.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::uwb
{

namespace
{

std::optional<std::string>
ToText(const AttributeValue& value)
{
    if (const auto* text = dynamic_cast<const StringValue*>(&value))
    {
        return text->Get();
    }
    if (const auto* number = dynamic_cast<const DoubleValue*>(&value))
    {
        return FormatNumber(number->Get());
    }
    if (const auto* number = dynamic_cast<const UintegerValue*>(&value))
    {
        return std::to_string(number->Get());
    }
    if (const auto* number = dynamic_cast<const IntegerValue*>(&value))
    {
        return std::to_string(number->Get());
    }
    if (const auto* flag = dynamic_cast<const BooleanValue*>(&value))
    {
        return flag->Get() ? "true" : "false";
    }
    return std::nullopt;
}

bool
FromText(const std::string& text, AttributeValue& value)
{
    // A StringValue would read only up to the first space.
    if (auto* target = dynamic_cast<StringValue*>(&value))
    {
        target->Set(text);
        return true;
    }
    const bool isFlag = text == "true" || text == "false";
    const bool fits =
        dynamic_cast<BooleanValue*>(&value) != nullptr ? isFlag : ParseNumber(text).has_value();
    return fits && ToText(value) && value.DeserializeFromString(text, nullptr);
}

class Checker : public AttributeChecker
{
  public:
    explicit Checker(Parameter parameter)
        : m_parameter(std::move(parameter))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto text = ToText(value);
        return text && m_parameter.Accepts(*text);
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_parameter.DescribeValues();
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        const auto text = ToText(source);
        return text && FromText(*text, destination);
    }

  private:
    Parameter m_parameter;
};

class Accessor : public AttributeAccessor
{
  public:
    Accessor(std::function<void(ObjectBase*, const std::string&)> set,
             std::function<std::string(const ObjectBase*)> get)
        : m_set(std::move(set)),
          m_get(std::move(get))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const auto text = ToText(value);
        if (text)
        {
            m_set(object, *text);
        }
        return text.has_value();
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return FromText(m_get(object), value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::function<void(ObjectBase*, const std::string&)> m_set;
    std::function<std::string(const ObjectBase*)> m_get;
};

} // namespace

void
AddParameterAttribute(TypeId& tid,
                      const Parameter& parameter,
                      const std::function<void(ObjectBase*, const std::string&)>& set,
                      const std::function<std::string(const ObjectBase*)>& get)
{
    tid.AddAttribute(parameter.GetAttribute(),
                     parameter.help,
                     StringValue(parameter.initial),
                     Create<Accessor>(set, get),
                     Create<Checker>(parameter));
}

} // namespace ns3::uwb
