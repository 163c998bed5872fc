// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-multipath-model.h"

#include "uwb-ieee-4a.h"
#include "uwb-saleh-valenzuela.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-units.h"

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
    static const std::vector<const MultipathModel*> models = [] {
        std::vector<const MultipathModel*> all{&cm1, &cm2, &cm3, &cm4};
        for (const Ieee4aModel& model : Ieee4aModel::GetAll())
        {
            all.push_back(&model);
        }
        return all;
    }();
    return models;
}

} // namespace

double
PathLossLaw::GetLossAtOneMetreDb(const Band& band) const
{
    constexpr double REFERENCE_HZ = 5e9;
    const double low = band.lowHz / REFERENCE_HZ;
    const double high = band.highHz / REFERENCE_HZ;
    const double power = 1 - 2 * (kappa + 1); // of the slope's integral
    const double integral =
        power == 0 ? std::log(high / low) : (std::pow(high, power) - std::pow(low, power)) / power;
    return referenceDb - ToDb(integral / (high - low) / 2);
}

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
