// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-scenario.h"
#include "ns3/uwb-units.h"

#include <sstream>

namespace ns3::uwb
{

KeyValues
ReadSettings(const std::string& text)
{
    static const std::vector<Parameter> parameters = Scenario::List();
    KeyValues settings;
    std::istringstream words(text);
    for (std::string word; words >> word;)
    {
        const std::string name = word.substr(0, word.find('='));
        const auto found = std::find_if(parameters.begin(),
                                        parameters.end(),
                                        [&](const Parameter& p) { return p.GetName() == name; });
        settings.emplace_back(found == parameters.end() ? name : found->key,
                              word.substr(name.size() + 1));
    }
    return settings;
}

RadioConfig
MakeConfig(const std::string& text)
{
    RadioConfig config = RadioConfig::AsInThePapers();
    for (const auto& [key, value] : ReadSettings(text))
    {
        if (!RadioConfig::GetParameters().Set(config, key, value))
        {
            throw InputError(key, "is no parameter of a scheme");
        }
    }
    return config.Settle();
}

LinkRays
Single(const Multipath& rays)
{
    return {std::make_shared<Multipath>(rays)};
}

Realisation
DrawRealisation(const Scheme& scheme, const std::string& model, Rng& rng, int rx)
{
    const auto draw = [&](int tx) {
        LinkRays rays(static_cast<size_t>(tx) * rx);
        for (auto& pair : rays)
        {
            pair = std::make_shared<Multipath>(GetMultipathModel(model).Draw(rng));
        }
        return rays;
    };
    Realisation realisation{draw(scheme.GetAntennas())};
    for (int k = 0; k < scheme.GetRelays(); ++k)
    {
        realisation.relays.push_back({draw(1), draw(1)});
    }
    return realisation;
}

Budget
DrawBudget(const Scheme& scheme, double ebn0Db, Rng& rng)
{
    const auto draw = [&] {
        return scheme.GetBitRateBps() * FromDb(ebn0Db + SHADOWING_DB * rng.Normal());
    };
    Budget budget{draw()};
    for (int k = 0; k < scheme.GetRelays(); ++k)
    {
        budget.toRelayHz.push_back(draw());
        budget.fromRelayHz.push_back(draw());
    }
    return budget;
}

double
MeasureLoss(Receiver& receiver,
            const Budget& budget,
            size_t bits,
            Fidelity fidelity,
            int blocks,
            Rng& rng,
            const std::vector<Interferer>& interferers)
{
    double lost = 0;
    for (int i = 0; i < blocks; ++i)
    {
        lost += receiver.Judge({budget, interferers}, bits, fidelity, rng).intact ? 0 : 1;
    }
    return lost / blocks;
}

double
CountMlErrors(const Matrix& channel,
              const Matrix& covariance,
              const Matrix& samples,
              const Matrix& sent)
{
    const Matrix filter = SolvePositive(covariance, channel).transpose();
    const Matrix words =
        Matrix::NullaryExpr(sent.rows(), 1 << sent.rows(), [](Index j, Index word) {
            return 2.0 * static_cast<double>(word >> j & 1) - 1;
        });
    const Column energies = (words.transpose() * filter * channel * words).diagonal();
    const Matrix scores = 2 * words.transpose() * filter * samples;
    double errors = 0;
    for (Index i = 0; i < sent.cols(); ++i)
    {
        Index best = 0;
        (scores.col(i) - energies).maxCoeff(&best);
        errors += (words.col(best) - sent.col(i)).cwiseAbs().sum() / 2;
    }
    return errors;
}

double
SolveDb(const std::function<double(double)>& function, double target)
{
    double middle = 0;
    for (int step = 1; step <= 13; ++step)
    {
        middle += std::ldexp(function(middle) > target ? 60.0 : -60.0, -step);
    }
    return middle;
}

double
GetTolerance(double share, double trials)
{
    return 4 * std::sqrt(2 * share * (1 - share) / trials);
}

} // namespace ns3::uwb
