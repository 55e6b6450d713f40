// The day of the year from a real-time clock's BCD date. Dates that do not exist give x.
module day_of_year (
    input      [4:0] month,  // BCD, 01 to 12
    input      [5:0] day,    // BCD, 01 to 31
    input            leap_year,
    output reg [8:0] number,
    output reg       last_of_month
);
  reg [8:0] days_before;
  reg [5:0] length;  // BCD

  always @* begin
    case (month)
      5'h01:   {days_before, length} = {9'd0, 6'h31};
      5'h02:   {days_before, length} = {9'd31, leap_year ? 6'h29 : 6'h28};
      5'h03:   {days_before, length} = {leap_year ? 9'd60 : 9'd59, 6'h31};
      5'h04:   {days_before, length} = {leap_year ? 9'd91 : 9'd90, 6'h30};
      5'h05:   {days_before, length} = {leap_year ? 9'd121 : 9'd120, 6'h31};
      5'h06:   {days_before, length} = {leap_year ? 9'd152 : 9'd151, 6'h30};
      5'h07:   {days_before, length} = {leap_year ? 9'd182 : 9'd181, 6'h31};
      5'h08:   {days_before, length} = {leap_year ? 9'd213 : 9'd212, 6'h31};
      5'h09:   {days_before, length} = {leap_year ? 9'd244 : 9'd243, 6'h30};
      5'h10:   {days_before, length} = {leap_year ? 9'd274 : 9'd273, 6'h31};
      5'h11:   {days_before, length} = {leap_year ? 9'd305 : 9'd304, 6'h30};
      5'h12:   {days_before, length} = {leap_year ? 9'd335 : 9'd334, 6'h31};
      default: {days_before, length} = 15'bx;
    endcase
    number = days_before + day[5:4] * 5'd10 + day[3:0];
    last_of_month = day == length;
    if (day == 0 || day[3:0] > 9 || day > length) {number, last_of_month} = 10'bx;
  end
endmodule
