# A stack of four words, written in the manner of Amaranth: a process, a memory, and lines of Python.
attribute \top 1
attribute \src "designs/stack.py:8"
module \stack
  attribute \src "designs/stack.py:11"
  memory width 3 size 4 \words
  wire width 1 input 0  \clk
  wire width 1 input 1  \rst
  wire width 3 input 2  \a
  wire width 3 input 3  \b
  wire width 4 output 4  \shown
  attribute \src "designs/stack.py:12"
  attribute \init 2'10
  wire width 2 \depth
  wire width 2 $1
  wire width 3 $2
  wire width 3 $3
  wire width 3 $4
  wire width 1 $5
  cell \stack.parity \parity
    connect \word $4 [2:0]
    connect \odd $5
  end
  cell $meminit_v2 $6
    parameter \MEMID "\\words"
    parameter \ABITS 0
    parameter \WIDTH 3
    parameter \WORDS 4
    parameter \PRIORITY 0
    connect \ADDR {  }
    connect \DATA 12'101011000110
    connect \EN 3'111
  end
  cell $memwr_v2 $7
    parameter \MEMID "\\words"
    parameter \ABITS 2
    parameter \WIDTH 3
    parameter \CLK_ENABLE 1
    parameter \CLK_POLARITY 1
    parameter \PORTID 0
    parameter \PRIORITY_MASK 0
    connect \ADDR $2 [1:0]
    connect \DATA \b [2:0]
    connect \EN { \a [0] \a [0] \a [0] }
    connect \CLK \clk [0]
  end
  cell $memrd_v2 $8
    parameter \MEMID "\\words"
    parameter \ABITS 2
    parameter \WIDTH 3
    parameter \TRANSPARENCY_MASK 1'0
    parameter \COLLISION_X_MASK 1'0
    parameter \ARST_VALUE 3'xxx
    parameter \SRST_VALUE 3'xxx
    parameter \INIT_VALUE 3'xxx
    parameter \CE_OVER_SRST 0
    parameter \CLK_ENABLE 0
    parameter \CLK_POLARITY 1
    connect \ADDR \depth [1:0]
    connect \DATA $4
    connect \ARST 1'0
    connect \SRST 1'0
    connect \EN 1'1
    connect \CLK 1'0
  end
  attribute \src "designs/stack.py:17"
  cell $add $9
    parameter \A_SIGNED 0
    parameter \B_SIGNED 0
    parameter \A_WIDTH 2
    parameter \B_WIDTH 1
    parameter \Y_WIDTH 3
    connect \A \depth [1:0]
    connect \B 1'1
    connect \Y $2
  end
  attribute \src "designs/stack.py:19"
  cell $sub $10
    parameter \A_SIGNED 0
    parameter \B_SIGNED 0
    parameter \A_WIDTH 2
    parameter \B_WIDTH 1
    parameter \Y_WIDTH 3
    connect \A \depth [1:0]
    connect \B 1'1
    connect \Y $3
  end
  attribute \src "designs/stack.py:12"
  process $11
    assign $1 [1:0] \depth [1:0]
    switch \a [1:0]
      case 2'-1
        assign $1 [1:0] $2 [1:0]
      case 2'1-
        assign $1 [1:0] $3 [1:0]
    end
    switch \rst [0]
      case 1'1
        assign $1 [1:0] 2'10
    end
  end
  attribute \src "designs/stack.py:12"
  cell $dff $12
    parameter \WIDTH 2
    parameter \CLK_POLARITY 1
    connect \D $1 [1:0]
    connect \CLK \clk [0]
    connect \Q \depth
  end
  connect \shown { $5 $4 }
end
module \stack.parity
  wire width 3 input 0  \word
  wire width 1 output 1  \odd
  cell $reduce_xor $1
    parameter \A_SIGNED 0
    parameter \A_WIDTH 3
    parameter \Y_WIDTH 1
    connect \A \word [2:0]
    connect \Y \odd
  end
end
