// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-multipath-model.h"

#include "uwb-saleh-valenzuela.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

const std::vector<const MultipathModel*>&
GetModels()
{
    static const SalehValenzuela cm1("CM1", {0.0233, 2.5, 7.1, 4.3});
    static const SalehValenzuela cm2("CM2", {0.4, 0.5, 5.5, 6.7});
    static const SalehValenzuela cm3("CM3", {0.0667, 2.1, 14, 7.9});
    static const SalehValenzuela cm4("CM4", {0.0667, 2.1, 24, 12});
    static const std::vector<const MultipathModel*> models{&cm1, &cm2, &cm3, &cm4};
    return models;
}

} // namespace

LinkRays
MultipathField::Draw(const ArrayShape& shape, Rng& rng) const
{
    constexpr double FIELD_M = 1e4;
    const AntennaArray sender{{FIELD_M * rng.Uniform(), FIELD_M * rng.Uniform(), 0},
                              shape.spacingM};
    const AntennaArray receiver{{FIELD_M * rng.Uniform(), FIELD_M * rng.Uniform(), 0},
                                shape.spacingM};
    LinkRays rays;
    for (int pair = 0; pair < shape.tx * shape.rx; ++pair)
    {
        rays.push_back(
            std::make_shared<Multipath>(At(sender[pair % shape.tx], receiver[pair / shape.tx])));
    }
    return rays;
}

std::vector<std::string>
GetMultipathModelNames()
{
    std::vector<std::string> names;
    for (const auto& model : GetModels())
    {
        names.push_back(model->GetName());
    }
    return names;
}

const MultipathModel&
GetMultipathModel(const std::string& name)
{
    for (const auto& model : GetModels())
    {
        if (model->GetName() == name)
        {
            return *model;
        }
    }
    throw InputError(DescribeUnknown("channel model", name, GetMultipathModelNames()));
}

} // namespace ns3::uwb
