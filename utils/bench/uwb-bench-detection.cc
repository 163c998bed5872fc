// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-pam-search.h"
#include "ns3/uwb-units.h"

#include <itpp/comm/modulator_nd.h>

namespace ns3::uwb
{

namespace
{

constexpr double SNR_DB = 15;  //!< at each receiving antenna
constexpr int ROUNDS = 20;     //!< in which the two take turns
constexpr int CODEWORDS = 500; //!< in a round

/** One channel and what came through it, in the forms of both libraries. */
struct Block
{
    Matrix channel;
    std::vector<Column> received{};
    itpp::mat theirChannel{};
    std::vector<itpp::vec> theirReceived{};
};

Block
DrawBlock(int size, const Constellation& constellation, int codewords, Rng& rng)
{
    const double gain = std::sqrt(FromDb(SNR_DB) / size);
    Block block{Matrix::NullaryExpr(size, size, [&] { return gain * rng.Normal(); })};
    block.theirChannel = itpp::mat(block.channel.data(), size, size, false);
    for (int i = 0; i < codewords; ++i)
    {
        const Column sent = Column::NullaryExpr(size, [&] {
            return constellation.GetPoints()(rng.Below(constellation.GetSize()));
        });
        block.received.emplace_back(block.channel * sent +
                                    Column::NullaryExpr(size, [&] { return rng.Normal(); }));
        block.theirReceived.emplace_back(block.received.back().data(), size);
    }
    return block;
}

/** Both start from the channel and the received vector, so our matched filter is timed too. */
void
DecideAll(const std::vector<Block>& blocks,
          const Constellation& constellation,
          std::vector<int>& symbols)
{
    Rng rng(1);
    Matrix gram;
    Column matched;
    for (const Block& block : blocks)
    {
        gram.noalias() = block.channel.transpose().lazyProduct(block.channel);
        const auto detector = MakeMlDetector(gram, constellation);
        for (const Column& received : block.received)
        {
            matched.noalias() = block.channel.transpose().lazyProduct(received);
            const std::vector<int>& word = detector->Decide(matched, rng);
            symbols.insert(symbols.end(), word.begin(), word.end());
        }
    }
}

Timing
Compare(int size, int amplitudes, int perChannel)
{
    const Constellation constellation(1, amplitudes);
    itpp::ND_UPAM peer(size, amplitudes);
    Rng rng(1);
    Timing timing{0, 0, "us per codeword"};
    for (int round = 0; round < ROUNDS; ++round)
    {
        std::vector<Block> blocks;
        blocks.reserve(CODEWORDS / perChannel);
        for (int i = 0; i < CODEWORDS / perChannel; ++i)
        {
            blocks.push_back(DrawBlock(size, constellation, perChannel, rng));
        }
        std::vector<int> ours;
        ours.reserve(static_cast<size_t>(CODEWORDS) * size);
        timing.ours += 1e6 / (ROUNDS * CODEWORDS) *
                       TimeProcessor([&] { DecideAll(blocks, constellation, ours); });

        std::vector<itpp::QLLRvec> theirs(CODEWORDS);
        timing.theirs += 1e6 / (ROUNDS * CODEWORDS) * TimeProcessor([&] {
                             auto next = theirs.begin();
                             for (const Block& block : blocks)
                             {
                                 for (const itpp::vec& received : block.theirReceived)
                                 {
                                     // The first radius holds the noise nine times in ten, so IT++
                                     // seldom starts again.
                                     peer.sphere_decoding(received,
                                                          block.theirChannel,
                                                          std::sqrt(size + 2 * std::sqrt(size)),
                                                          1e6,
                                                          1.5,
                                                          *next++);
                                 }
                             }
                         });

        for (int i = 0; i < CODEWORDS; ++i)
        {
            const itpp::vec decided = peer.modulate_bits(theirs[i] < 0);
            for (int j = 0; j < size; ++j)
            {
                if (std::abs(decided(j) - constellation.GetPoints()(ours[i * size + j])) > 1e-6)
                {
                    throw std::runtime_error("IT++ decided a codeword otherwise");
                }
            }
        }
    }
    return timing;
}

} // namespace

std::vector<BenchCase>
ListDetectionCases()
{
    std::vector<BenchCase> cases;
    for (const int perChannel : {1, 100})
    {
        for (const int size : {4, 9, 16})
        {
            for (const int amplitudes : {2, 4})
            {
                cases.push_back({"ml-" + std::to_string(size) + "x" + std::to_string(size) + "-" +
                                     std::to_string(amplitudes) + "pam-" +
                                     (perChannel == 1 ? "new-channel" : "same-channel"),
                                 "IT++",
                                 perChannel == 1 ? 4.0 : 20.0,
                                 [=] { return Compare(size, amplitudes, perChannel); }});
            }
        }
    }
    return cases;
}

} // namespace ns3::uwb
