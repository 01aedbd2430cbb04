// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PRIVATE_MEMBER_H
#define MINMAX_PRIVATE_MEMBER_H

namespace ns3::minmax
{

/// Names a private member: by a type that is particular to one source file, and a number.
template <typename Owner, int Number>
struct MemberKey
{
};

/**
 * Instantiated explicitly, it defines `auto GetMember(Key)`, which gives a pointer to a member that
 * ns-3 holds but does not offer. The key's own file declares that function.
 *
 * A subclass could not serve devices that a user has already installed. An explicit instantiation
 * may name a private member ([temp.spec]), and a release that renames one fails to compile.
 */
template <typename Key, auto Member>
struct PrivateMember
{
    friend auto GetMember(Key /* key */)
    {
        return Member;
    }
};

} // namespace ns3::minmax

#endif // MINMAX_PRIVATE_MEMBER_H
