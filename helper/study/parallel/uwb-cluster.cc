// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-cluster.h"

#include "uwb-worker.h"

namespace ns3::uwb
{

void
Cluster::Serve(const Work& work, const std::string& identity)
{
    std::optional<Worker> worker;
    while (!m_dismissed)
    {
        Worker::Wait(worker ? std::vector<const Worker*>{&*worker} : std::vector<const Worker*>(),
                     POLL_MS);
        for (const Message& message : worker ? worker->Read() : std::vector<Message>())
        {
            Send(0, message.Pack());
            if (message.IsLast())
            {
                worker.reset();
            }
        }
        const auto mail = Receive();
        if (!mail)
        {
            continue;
        }
        const Message order = Message::Unpack(mail->second);
        if (order.kind == Message::Kind::STOP)
        {
            m_dismissed = true;
            Send(0, mail->second);
        }
        else if (order.text == identity || identity.empty())
        {
            worker.emplace(work, order.tables.at("request"));
        }
        else
        {
            Send(0,
                 Message{Message::Kind::REFUSED,
                         "rank " + std::to_string(GetRank()) +
                             " has another program, command, scenario or trace than rank 0"}
                     .Pack());
        }
    }
}

void
Cluster::Dismiss()
{
    for (int rank = 1; rank < GetSize(); ++rank)
    {
        Send(rank, Message{Message::Kind::STOP}.Pack());
    }
    for (int left = GetSize() - 1; left > 0;)
    {
        const auto mail = Receive();
        left -= mail && Message::Unpack(mail->second).kind == Message::Kind::STOP ? 1 : 0;
        Worker::Wait({}, mail ? 0 : POLL_MS);
    }
}

} // namespace ns3::uwb
