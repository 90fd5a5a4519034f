package io.r2d.gateway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Types;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class DossierTest {
    private static final Attribute PORT = Attribute.of(Types.NAS_PORT, 7);
    private static final Attribute STATION = Attribute.of(Types.CALLING_STATION_ID, "00-00-5E-00-53-AA");

    @Property(seed = "1", tries = 200)
    void changingOnePartLeavesTheOthers(
            @ForAll String id,
            @ForAll String user,
            @ForAll @Size(max = 4) List<byte[]> earlier,
            @ForAll @Size(max = 4) List<byte[]> classes) {
        byte[] packed = Dossier.identifiedBy(Dossier.withClasses(Dossier.of(id, "zoë"), earlier), List.of(PORT));

        packed = Dossier.identifiedBy(Dossier.withUser(Dossier.withClasses(packed, classes), user), List.of(STATION));

        assertThat(Dossier.id(packed)).isEqualTo(id);
        assertThat(Dossier.user(packed)).isEqualTo(user);
        assertThat(Dossier.classes(packed)).containsExactlyElementsOf(classes);
        assertThat(Identification.unpack(Dossier.identification(packed))).containsExactly(STATION, PORT);
    }

    @Test
    void attributesThatTellNothingNewLeaveTheSameArray() {
        byte[] packed = Dossier.identifiedBy(Dossier.of("id", "alice"), List.of(PORT, STATION));

        assertThat(Dossier.identifiedBy(packed, List.of(STATION, PORT))).isSameAs(packed);
        assertThat(Dossier.identifiedBy(packed, List.of(Attribute.of(Types.NAS_PORT, 8))))
                .isNotEqualTo(packed);
    }
}
