-- SPDX-License-Identifier: GPL-2.0-only
-- Dissects minmax-tree's frames: wireshark -X lua_script:minmax-tree.lua FILE.pcap

local VERSION = 0x31
local ETHER_TYPE = 0x88B5
local SHORTEST_FRAME = 14

local type_names = {
    [1] = "hello",
    [2] = "link-report",
    [3] = "way-search",
    [4] = "way-found",
    [5] = "way-setup",
    [6] = "way-confirm",
    [7] = "ack",
    [8] = "keep-alive",
    [9] = "notice",
    [10] = "data",
    [11] = "repair-request",
    [12] = "repair",
    [16] = "prune",
    [17] = "grow-request",
    [18] = "join",
    [19] = "join-heard",
    [20] = "grow-echo",
    [21] = "search-start",
    [22] = "search-report",
    [32] = "probe-join",
    [33] = "probe-survey",
    [34] = "probe-request",
    [35] = "probe-report",
    [36] = "probe-prune",
    [48] = "relax-update",
    [49] = "relax-echo",
    [50] = "relax-poll",
    [51] = "relax-tally",
    [64] = "ghs-connect",
    [65] = "ghs-initiate",
    [66] = "ghs-absorb",
    [67] = "ghs-test",
    [68] = "ghs-accept",
    [69] = "ghs-reject",
    [70] = "ghs-report",
    [71] = "ghs-change-root",
    [72] = "ghs-root",
    [80] = "collect-request",
    [81] = "collect-arcs",
    [82] = "collect-last-arcs",
    [83] = "collect-tree",
}

local HAS_SESSION, HAS_RECEIVER, HAS_ROUTE, HAS_SEQUENCE, HAS_ACKS = 0x01, 0x02, 0x04, 0x08, 0x10
local IS_RETRANSMISSION, IS_C1, IS_C2 = 0x20, 0x40, 0x80

local minmax = Proto("minmax", "Min-max multicast tree")
local fields = {
    version = ProtoField.uint8("minmax.version", "Version", base.HEX),
    code = ProtoField.uint8("minmax.code", "Message", base.DEC, type_names),
    type = ProtoField.string("minmax.type", "Counted as"),
    flags = ProtoField.uint8("minmax.flags", "Flags", base.HEX),
    again = ProtoField.bool("minmax.retransmission", "Retransmission", 8, nil, IS_RETRANSMISSION),
    c1 = ProtoField.bool("minmax.c1", "Charged to c1", 8, nil, IS_C1),
    c2 = ProtoField.bool("minmax.c2", "Charged to c2", 8, nil, IS_C2),
    sender = ProtoField.uint24("minmax.sender", "Sender"),
    survey = ProtoField.uint24("minmax.survey", "Survey"),
    session = ProtoField.uint16("minmax.session", "Session"),
    construction = ProtoField.uint24("minmax.construction", "Construction"),
    round = ProtoField.uint24("minmax.round", "Round"),
    receiver = ProtoField.uint24("minmax.receiver", "Receiver"),
    origin = ProtoField.uint24("minmax.origin", "Origin"),
    target = ProtoField.uint24("minmax.target", "Target"),
    sequence = ProtoField.uint24("minmax.sequence", "Sequence number"),
    oldest = ProtoField.uint24("minmax.oldest_open", "Oldest open number"),
    audience = ProtoField.uint24("minmax.audience", "Must acknowledge"),
    ack_node = ProtoField.uint24("minmax.ack.node", "Acknowledges node"),
    ack_sequence = ProtoField.uint24("minmax.ack.sequence", "Acknowledges number"),
    body = ProtoField.bytes("minmax.body", "Body"),
    checksum = ProtoField.uint32("minmax.checksum", "CRC-32", base.HEX),
    payload = ProtoField.bytes("minmax.payload", "Payload"),
}
minmax.fields = fields

local function has(flags, flag)
    return flags % (2 * flag) >= flag
end

local function dissect(buffer, info, root)
    if buffer:len() < SHORTEST_FRAME or buffer(0, 1):uint() ~= VERSION then
        return false
    end
    local tree = root:add(minmax, buffer())
    local offset = 0
    local function take(width, field)
        local range = buffer(offset, width)
        offset = offset + width
        if field then
            tree:add(field, range)
        end
        return range
    end

    take(1, fields.version)
    local code = take(1, fields.code):uint()
    local flag_byte = take(1)
    local flags = flag_byte:uint()
    local flag_tree = tree:add(fields.flags, flag_byte)
    for _, field in ipairs({fields.again, fields.c1, fields.c2}) do
        flag_tree:add(field, flag_byte)
    end
    local name = type_names[code] or ("type " .. code)
    local is_again = has(flags, IS_RETRANSMISSION)
    tree:add(fields.type, is_again and "retransmission" or name):set_generated()

    local summary = name .. " from " .. take(3, fields.sender):uint()
    take(3, fields.survey)
    if has(flags, HAS_SESSION) then
        take(2, fields.session)
        take(3, fields.construction)
        summary = summary .. " in round " .. take(3, fields.round):uint()
    end
    if has(flags, HAS_RECEIVER) then
        summary = summary .. " to " .. take(3, fields.receiver):uint()
    end
    if has(flags, HAS_ROUTE) then
        take(3, fields.origin)
        take(3, fields.target)
    end
    if has(flags, HAS_SEQUENCE) then
        take(3, fields.sequence)
        take(3, fields.oldest)
        for _ = 1, take(1):uint() do
            take(3, fields.audience)
        end
    end
    if has(flags, HAS_ACKS) then
        for _ = 1, take(1):uint() do
            take(3, fields.ack_node)
            take(3, fields.ack_sequence)
        end
    end
    local size = take(1):uint()
    if size > 0 then
        take(size, fields.body)
    end
    take(4, fields.checksum)
    if offset < buffer:len() then
        take(buffer:len() - offset, fields.payload)
    end

    info.cols.protocol = "MINMAX"
    info.cols.info = summary .. (is_again and ", again" or "")
    return true
end

function minmax.dissector(buffer, info, root)
    return dissect(buffer, info, root) and buffer:len() or 0
end

DissectorTable.get("ethertype"):add(ETHER_TYPE, minmax)
-- An 802.15.4 frame does not say what it carries.
minmax:register_heuristic("wpan", dissect)
