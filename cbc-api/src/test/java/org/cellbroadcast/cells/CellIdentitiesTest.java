package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.cells.Inventories.LTE;
import static org.cellbroadcast.cells.Inventories.onlyCell;
import static org.cellbroadcast.cells.Inventories.onlyProblem;
import static org.cellbroadcast.cells.Inventories.read;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellIdentitiesTest {
    @Test
    void anEnbIdAndALocalIdMakeTheEci() {
        CellFile.Contents contents = read("""
                MCC,MNC,TAC,eNodeB ID,Cell ID,Latitude,Longitude
                001,01,7,100,1,50.0,10.0
                001,01,7,100,2,50.0,10.0
                001,01,7,101,3,50.0,10.2
                """, "radio=lte");

        assertThat(contents.cells()).extracting(cell -> cell.id().number()).containsExactly(25601L, 25602L, 25859L);
        assertThat(Inventories.columns(contents)).contains("area=TAC", "cell=Cell ID", "enb=eNodeB ID");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cell                                  | 100-1                  |                        | lte:001-01-25601
            Sector ID                             | 100_1                  |                        | lte:001-01-25601
            Cell ID,Sector ID                     | 1,100-1                |                        | lte:001-01-25601
            eNB,Sector                            | 100,1                  |                        | lte:001-01-25601
            eNBId,cellId,sectorId                 | 100,1,3                |                        | lte:001-01-25601
            MRBTS,LNBTS,LNCEL,lcrId               | 9,100,11,1             |                        | lte:001-01-25601
            eNodeB,eNodeB ID,Cell,Local Cell ID   | Hill,100,Hill_A,1      |                        | lte:001-01-25601
            eNB,eNB ID,Cell ID,Local Cell ID      | Hill,100,1001,1        |                        | lte:001-01-25601
            enb_id,cell_id,local_cell_id          | 100,25601,4            |                        | lte:001-01-25601
            eNodeB,cell                           | Hill,25601             |                        | lte:001-01-25601
            Cell ID,ECI                           | 1,25601                |                        | lte:001-01-25601
            Cell,ECI,eNB ID                       | Hill_A,25601,7         |                        | lte:001-01-25601
            cell,cell_id                          | 25601,90001            |                        | lte:001-01-25601
            ECGI                                  | 001-01-100-1           |                        | lte:001-01-25601
            ECGI                                  | 262-02-25601           |                        | lte:262-02-25601
            eci,ecgi                              | 25601,0010100064001    |                        | lte:001-01-25601
            eNB ID (hex),CellId                   | 64,1                   |                        | lte:001-01-25601
            Site ID,Cell ID                       | 100,1                  | columns=enb:Site ID    | lte:001-01-25601
            Site ID,Cell ID                       | 100,1                  | columns=eci:Cell ID    | lte:001-01-1
            site,cell                             | 100,1                  |                        | lte:001-01-1
            eNB ID,Cell ID                        | 100,1001               | columns=enb:           | lte:001-01-1001
            gNBId,gNBIdLength,cellLocalId         | 100,22,1               | radio=nr               | nr:001-01-1638401
            gNodeB ID,gNodeB ID Length(bit),Cell ID | 100,32,1             | radio=nr               | nr:001-01-1601
            gNB ID,Cell ID                        | 100,1                  | radio=nr&gnbIdLength=24 | nr:001-01-409601
            cell                                  | 100-1                  | radio=nr&gnbIdLength=24 | nr:001-01-409601
            gNB ID,Cell ID                        | 100,409601             | radio=nr               | nr:001-01-409601
            gNB ID,Cell ID,NCI                    | 100,1,1601             | radio=nr               | nr:001-01-1601
            eNB/gNB ID,Cell ID                    | 100,1                  | radio=nr&gnbIdLength=24 | nr:001-01-409601
            RNC ID,CI                             | 12,345                 | radio=umts             | umts:001-01-7-345
            RNC ID,Cell ID                        | 12,786777              | radio=umts             | umts:001-01-7-345
            RNC,cell                              | 12,12-345              | radio=umts             | umts:001-01-7-345
            RNC ID,CI,SAC                         | 12,345,9               | radio=umts             | umts:001-01-7-9
            CI,SAC,eNB                            | 345,9,100              | radio=gsm              | gsm:001-01-7-345
            CGI                                   | 262-02-8-345           | radio=gsm              | gsm:262-02-8-345
            """)
    void theCellOfARow(String header, String row, String query, String cell) {
        assertThat(onlyCell(read(header + "\n" + row, LTE + "&" + query)).id()).hasToString(cell);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gNB ID,Cell ID               | 100,1        | radio=nr   | give ?gnbIdLength=
            gNB ID,Cell ID               | 1,17         | radio=nr   | give ?gnbIdLength=
            cell                         | 100-1        | radio=nr   | give ?gnbIdLength=
            gNB ID,gNB ID Length,Cell ID | 100,21,1     | radio=nr   | 21 is outside 22-32
            eNB ID,Cell ID               | 100,1        | radio=nr   | ?columns=gnb:eNB ID
            Site ID,Cell ID              | 100,301      | radio=nr   | ?columns=gnb:Site ID
            Site ID,Cell ID              | 100,1        |            | ?columns=enb:Site ID
            eNB ID,Cell ID               | ,1           |            | enb: missing
            eNodeB,Cell ID               | Hill,1       |            | enb: missing or no number
            Local Cell ID                | 1            |            | enb: missing
            eNB ID,Cell ID               | 100,1001     |            | neither a local id nor a cell of eNB ID 100
            eNB ID,Cell ID               | 100,101-1    |            | neither a local id nor a cell of eNB ID 100
            eNB ID,ECI                   | 100,1        |            | ?columns=localCell:ECI
            eNB ID,Cell ID,Local Cell ID | 100,1,2      |            | ?columns=cell:Cell ID or cell:Local Cell ID
            cell                         | 100-256      |            | local id 256 is outside 0-255
            cell                         | 1048576-1    |            | enb: 1048576 is outside
            ECGI                         | 0010125601   |            | may begin with its network
            cell                         | 262-02-25601 |            | no cell of network 001-01
            cell                         | 100-1        | radio=gsm  | may be a site and its sector
            cell                         | 786777       | radio=umts | outside 0-65535
            """)
    void aDoubtfulIdentityIsRefusedWithWhatSettlesIt(String header, String row, String query, String words) {
        assertThat(onlyProblem(read(header + "\n" + row, LTE + "&" + query))).contains(words);
    }

    @Test
    void whatMayBeALocalIdOrNoServiceAreaIsNoticed() {
        assertThat(read("Cell ID\n1\n2\n", LTE).findings().notices())
                .anyMatch(it -> it.contains("2 cells of LTE or NR"));
        assertThat(read("CI\n345\n", LTE + "&radio=umts").findings().notices()).anyMatch(it -> it.contains("SAC"));
    }
}
